// How a field that nothing declares is shown: its best reading, and the runners-up that say something new.
import { cached } from "../../support/cached.ts";
import type { Span } from "../../wire/scan.ts";
import { LEN, SGROUP } from "../../wire/tag.ts";
import type { Survey } from "../guess/survey.ts";
import type { Reading } from "./declared.ts";
import { isNumeric, readAs, scalarOf, typeLabel } from "./read-value.ts";
import type { Detail, ExplainedField, ExplainedValue } from "./tree.ts";

const ALTERNATIVE_TEXT_BYTES = 24;
/** Almost any bytes are valid packed varints, so beside longer text or a longer message that is not worth saying. */
const MAX_AMBIGUOUS_BYTES = 4;

/** The readings of two-byte fields in each survey, by those bytes. Flags, enums and small counts repeat a lot. */
const shortReadingsOf = /* @__PURE__ */ cached((_: Survey) => new Map<number, Reading>());

export function guessedReading(bytes: Uint8Array, span: Span, survey: Survey, detail: Detail): Reading {
  if (span.wireType === SGROUP) return { as: "message" };
  if (span.end - span.start !== 2) return rankedReading(bytes, span, survey, detail);
  const key = (bytes[span.start] << 8) | bytes[span.start + 1];
  const known = shortReadingsOf(survey);
  let reading = known.get(key);
  if (!reading) {
    reading = rankedReading(bytes, span, survey, detail);
    known.set(key, reading);
  }
  return reading;
}

function rankedReading(bytes: Uint8Array, span: Span, survey: Survey, detail: Detail): Reading {
  const ranked = survey.rank(span);
  const best = ranked[0];
  const as = best === "message" ? best : scalarOf(best);
  const bestNumber = as === "message" || span.wireType === LEN ? undefined : readAs(bytes, span, as);
  const size = span.valueEnd - span.valueStart;
  const isSure = best === "string" || best === "message";
  const alternatives: Reading["alternatives"] = [];
  for (let index = 1; index < ranked.length && alternatives.length < detail.alternatives; index++) {
    const guess = ranked[index];
    if (guess === "message") alternatives.push({ type: guess });
    // The bytes are always shown.
    if (guess === "message" || guess === "bytes" || size === 0) continue;
    if (guess === "packed varint" && size > MAX_AMBIGUOUS_BYTES && isSure) continue;
    const type = scalarOf(guess);
    const value = readAs(bytes, span, type, isNumeric(type) ? detail.alternativeItems : ALTERNATIVE_TEXT_BYTES);
    // A runner-up that gives the same number says nothing new.
    if (span.wireType !== LEN && (value === bestNumber || hasValue(alternatives, value))) continue;
    alternatives.push({ type: typeLabel(type, isNumeric(type), span), value });
  }
  return { as, alternatives };
}

function hasValue(alternatives: ExplainedField["alternatives"], value: ExplainedValue): boolean {
  return alternatives.some((other) => other.value === value);
}
