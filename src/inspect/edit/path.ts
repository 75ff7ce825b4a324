import { innerTypeOf } from "../../codec/occurrences.ts";
import type { MessageType } from "../../codec/reflect.ts";
import type { FieldInfo } from "../../codec/types.ts";
import { describe } from "../../support/describe.ts";
import { suggest } from "../../support/nearest.ts";
import { printable } from "../../support/printable.ts";
import { isFieldNumber } from "../../wire/tag.ts";
import { isAnyValue } from "../any-url.ts";
import { InspectError } from "../error.ts";

export interface Step {
  number: number;
  /** Which occurrence of the field, from 0. */
  index: number | undefined;
  /** The type of the message that holds the field, and the field's declaration there. */
  parent: MessageType | undefined;
  field: FieldInfo | undefined;
  /** The path up to and including this step, for errors. */
  path: string;
  /** On an Any's value, the rest of the path. It is read once the type that the Any holds is known. */
  rest?: string[];
  /** The key of a map's entry, in quotes as `diff` prints it. The next step is that entry's value. */
  key?: string;
}

const KEYED_STEP = /^(\w+)\[(".*")\]$/s;
const STEP = /^(\w+|\[[\w.]+\])(?:\[(\d+)\])?$/;

export function readPath(text: unknown, type: MessageType | undefined, maxDepth: number): Step[] {
  if (typeof text !== "string" && typeof text !== "number") {
    throw new InspectError("invalid-path", `expected a path such as "1.2", found ${describe(text)}`);
  }
  const words = splitPath(String(text), Math.min(maxDepth + 2, 2 ** 31));
  if (words.length > maxDepth + 1) {
    const limit = { option: "maxDepth", value: maxDepth };
    throw new InspectError("too-deep", `the path is nested over the limit of ${maxDepth}`, { limit });
  }
  return readSteps(words, type, "");
}

/** `start` is the path that leads to the message of this type. It is empty or ends with a dot. */
export function readSteps(words: string[], type: MessageType | undefined, start: string): Step[] {
  const steps: Step[] = [];
  for (const [position, word] of words.entries()) {
    const last = steps.at(-1);
    // A path of numbers alone edits an Any's value without its type, which the schema may lack.
    if (last && isAnyValue(last.parent, last.field) && words.slice(position).some((next) => /^\D/.test(next))) {
      last.rest = words.slice(position);
      break;
    }
    const path = (last ? `${last.path}.` : start) + printable(word);
    const [, name = word, key] = KEYED_STEP.exec(word) ?? [];
    const step = readStep(name, last ? typeInside(last) : type, path);
    if (key === undefined) steps.push(step);
    else if (step.field?.label === "map") steps.push({ ...step, key }, readStep("2", typeInside(step), path));
    else throw badPath(path, "a key needs a type in which this field is a map");
  }
  return steps;
}

/** Splits at dots, until there are `limit` steps. The dots in an extension's name, as in `[shop.note]`, do not count. */
function splitPath(text: string, limit: number): string[] {
  const words = [""];
  for (const [piece] of text.matchAll(/(?<=\w)\["(?:[^"\\]|\\.)*"\]|[\w.]+\]?|[^\w.]+/g)) {
    const [first, ...others] = piece.endsWith("]") ? [piece] : piece.split(".", limit);
    words[words.length - 1] += first;
    for (const word of others) words.push(word);
    if (words.length >= limit) break;
  }
  return words;
}

/** A bytes field may hold a message of no known type. */
function typeInside({ parent, field, path }: Step): MessageType | undefined {
  if (!parent || !field) return undefined;
  const inner = innerTypeOf(parent, field);
  if (!inner && field.type !== "bytes") throw badPath(path, "this field is not a message");
  return inner;
}

function readStep(word: string, parent: MessageType | undefined, path: string): Step {
  const [, name, digits] = STEP.exec(word) ?? [];
  const index = digits === undefined ? undefined : Number(digits);
  const number = /^\d+$/.test(name) ? Number(name) : 0;
  const fields = parent?.fields ?? [];
  const field =
    fields.find((field) => field.name === name || field.number === number) ?? fields.find(({ key }) => key === name);
  if (field || isFieldNumber(number)) return { number: field?.number ?? number, index, parent, field, path };
  if (!parent || !name) throw badPath(path, "expected a path such as 1.2 or 1[2].3; names need a type");
  const names = fields.map((field) => field.name);
  throw badPath(path, `${parent.name} has no such field${suggest(name, names)}`);
}

export function badPath(path: string, problem: string): InspectError {
  return new InspectError("invalid-path", `field ${path}: ${problem}`);
}
