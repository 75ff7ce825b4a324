// What a generated `Write` calls.
//
// A `Write` takes the fields in number order, and its errors lack their keys. The table engine reports the first fault
// in the order of the object's keys, with its path. So a refused value is written once more, one key at a time.
import { finishOutput, type Output, reserve, takeBuffer } from "../../bytes/output.ts";
import type { Bytes } from "../../bytes/view.ts";
import { asMap, enumNumberOf, plainCopy } from "../../codec/loose-forms.ts";
import { inKeyOrder } from "../../codec/map-keys.ts";
import { enumNamesOf } from "../../codec/reflect.ts";
import { requiredFieldMissing } from "../../codec/required.ts";
import { ENCODE_OPTIONS, type EncodeOptions, type Enumeration } from "../../codec/types.ts";
import { within } from "../../support/error.ts";
import { printable } from "../../support/printable.ts";
import { explainOverflow, isStackOverflow } from "../../support/stack.ts";
import { invalidValue, WireError } from "../../wire/error.ts";
import { maxDepthOf, tooDeep } from "../../wire/limits.ts";
import type { Unchecked, Write, Writing } from "./types.ts";

/** The `constructor` of a plain object. Generated code names no global, as a type of the schema may hide it. */
export const OBJECT: unknown = Object;

const NO_SUCH_CASE = "expected { case, value } with a case of this oneof";

/** Encodes an outermost message. */
export function encodeWith(write: Write, value: unknown, options: EncodeOptions | undefined): Bytes {
  return finishOutput(writeRoot(write, value, options));
}

/** The message in a borrowed buffer. */
export function writeRoot(write: Write, value: unknown, options: EncodeOptions | undefined): Output {
  const output: Writing = {
    maxDepth: maxDepthOf(options, ENCODE_OPTIONS),
    allowPartial: Boolean(options?.allowPartial),
    ignoreUnknownKeys: Boolean(options?.ignoreUnknownKeys),
    deterministic: Boolean(options?.deterministic),
    buffer: takeBuffer(),
    length: 0,
    search: undefined,
  };
  try {
    output.length = write(output, 0, value, 0);
  } catch (error) {
    throw explainOverflow(firstFault(write, output, value) ?? error, WireError);
  }
  return output;
}

/** Undefined if the search cannot tell, as when a getter now gives another value. */
function firstFault(write: Write, output: Writing, value: unknown): unknown {
  output.search = { ...output };
  // Every message now goes through `admit`, which also checks the required fields.
  output.maxDepth = -1;
  output.allowPartial = true;
  try {
    write(output, 0, value, 0);
  } catch (error) {
    // The search takes more of the stack than the first try did.
    if (!isStackOverflow(error)) return error;
  }
  return undefined;
}

/**
 * Takes a message that is too deep or is no plain object, and returns a plain object to write in its place.
 * `properties` are the type's, `oneofs` are those that hold a oneof, and `required` those that must be set.
 */
export function admit(
  output: Writing,
  message: Unchecked,
  depth: number,
  write: Write,
  properties: readonly string[],
  oneofs?: readonly string[],
  required?: readonly string[],
): Unchecked {
  const { search } = output;
  const { maxDepth, allowPartial } = search ?? output;
  if (depth > maxDepth) throw tooDeep(maxDepth);
  if (search?.trial && search.trial === message) return message;
  const plain = message?.constructor === Object ? message : plainCopy({ name: "a message", properties }, message);
  if (!search) return plain;
  const missing = new Set(required);
  for (const key in plain) {
    const value = plain[key];
    if (value != null) missing.delete(key);
    search.trial = { [key]: value };
    try {
      if (key !== "$unknown") write(output, 0, search.trial, depth);
    } catch (error) {
      const isInMember = oneofs?.includes(key) && (error as Error)?.message !== NO_SUCH_CASE;
      throw properties.includes(key) ? within(isInMember ? value.case : key, error) : error;
    }
  }
  if (!allowPartial) for (const key of missing) throw requiredFieldMissing(key);
  return { $unknown: plain.$unknown };
}

/** Refuses a key that is no field's, unless the options say to skip it. */
export function refuseKey(output: Writing, key: string): void {
  if (output.ignoreUnknownKeys) return;
  throw new WireError("unknown-key", `there is no field ${printable(JSON.stringify(key))}`);
}

/** The error for a oneof that holds no `{ case, value }` of one of its members. */
export function noSuchCase(): WireError {
  return new WireError("invalid-value", NO_SUCH_CASE);
}

/** The error for a message that lacks a required field. */
export function incomplete(): WireError {
  return requiredFieldMissing();
}

/** Makes room for `size` bytes from `at` on. Returns the buffer, which may be a new one. */
export function reserveAt(output: Writing, at: number, size: number): Bytes {
  output.length = at;
  return reserve(output, size);
}

/** An enum's number, also for a name, checked if the enum is closed. */
export function enumNumber(type: Enumeration, value: unknown): Unchecked {
  const number = enumNumberOf(type, value);
  if (type.closed && !enumNamesOf(type).has(number)) throw invalidValue("a number of this closed enum", value);
  return number;
}

/** A map's entries, in the order in which they are to be written. `zero` is the default of its keys. */
export function entriesOf(
  output: Writing,
  value: unknown,
  zero: unknown,
  writeKey: (output: Output, key: unknown) => void,
): ReadonlyMap<Unchecked, Unchecked> {
  const entries = asMap(zero, value);
  return output.deterministic ? inKeyOrder(entries, zero, writeKey) : entries;
}
