// Scores `explain`'s guesses against the true schema. docs/inspect.md states the rule.
import { isUtf8 } from "node:buffer";
import { readFields } from "barewire";
import { explain } from "barewire/inspect";

const FIXED_RUNS = /^(float|double|s?fixed(32|64))$/;

/** What `explain` would call a LEN field if it guessed well. The bytes do not tell one varint type from another. */
function trueReading({ label, type }) {
  if (label === "map" || type.fields) return "message";
  if (type === "string" || type === "bytes") return type;
  return typeof type === "string" && FIXED_RUNS.test(type) ? `packed ${type}` : "packed int64";
}

function innerFields({ label, type, keyType }) {
  if (label !== "map") return type.fields;
  return [
    { number: 1, name: "key", type: keyType },
    { number: 2, name: "value", type },
  ];
}

/** Each LEN field that the schema declares, with its true reading and the guess. Inside a misread parent there is none. */
export function* guessesIn(bytes, fields, explained = explain(bytes).fields, path = "") {
  let index = 0;
  for (const { number, tagEnd, valueStart, valueEnd } of readFields(bytes)) {
    const shown = explained[index++];
    const field = fields.find((candidate) => candidate.number === number);
    const payload = bytes.subarray(valueStart, valueEnd);
    if (!field) continue;
    const isLen = valueStart > tagEnd;
    const truth = trueReading(field);
    if (isLen) yield { path: path + field.name, truth, guess: shown?.type, payload };
    if (truth === "message" && (isLen || field.group)) {
      yield* guessesIn(payload, innerFields(field), shown?.fields ?? [], `${path}${field.name}.`);
    }
  }
}

/** Schemas often declare text as `bytes`, and to show it as text is no mistake. */
export function isRight({ truth, guess, payload }) {
  return guess === truth || (truth === "bytes" && guess === "string" && isUtf8(payload));
}

/** `fields` and `right` leave out empty payloads, which fit every reading. `all` and `exact` forgive nothing. */
export function score(bytes, type) {
  const counts = { fields: 0, right: 0, all: 0, exact: 0 };
  for (const field of guessesIn(bytes, type.fields)) {
    counts.all++;
    if (field.guess === field.truth) counts.exact++;
    if (field.payload.length === 0) continue;
    counts.fields++;
    if (isRight(field)) counts.right++;
  }
  return counts;
}

export const percent = (part, whole) => (whole === 0 ? "" : `${((part / whole) * 100).toFixed(2)}%`);

export const SCORE_HEADING = ["Fields", "Right", "With empty ones", "Exact"];
export const scoreCells = ({ fields, right, all, exact }) => [fields, percent(right, fields), all, percent(exact, all)];
