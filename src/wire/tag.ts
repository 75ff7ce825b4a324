// A message is a run of fields, and a field is a tag and then a value. The tag is one varint: the field's number × 8 +
// the wire type, which says how to find the end of the value. Shifting by 3 multiplies or divides by 8.
//
//   08 96 01      08 is 00001 000: field 1, VARINT. Then 150.
//   12 02 68 69   12 is 00010 010: field 2, LEN. Then a length of 2, and "hi".
//
// Start here, and go on to varint.ts, zigzag.ts, fixed.ts, length.ts, string.ts, packed.ts and skip.ts. They read from
// an `Input`, the bytes of `source` from `offset` to `end`, and write to an `Output`, a buffer that `reserve` grows.
//
// A "fast path" gives the same result as the plain function that it names, so you can pass over it. "Gain: 1.2 on
// Events decode" means that the benchmark of that name takes 1.2 times as long without it.
import type { Output } from "../bytes/output.ts";
import { EGROUP, I32, LEN, MAX_FIELD_NUMBER, NO_TAG, type WireType } from "./constants.ts";
import { type Input, malformed } from "./input.ts";
import { readVarint32, writeVarint32 } from "./varint.ts";

export * from "./constants.ts";

/** `<<` gives a signed result, so from field 2^28 on the tag is negative. `>>>` takes the same bits as unsigned. */
export function makeTag(number: number, wireType: number): number {
  return (number << 3) | wireType;
}

export function fieldNumberOf(tag: number): number {
  return tag >>> 3;
}

/** The lowest three bits. They may also be 6 or 7, which are not wire types, and which `readTag` refuses. */
export function wireTypeOf(tag: number): WireType {
  return (tag & 7) as WireType;
}

export function isFieldNumber(number: number): boolean {
  return Number.isInteger(number) && number >= 1 && number <= MAX_FIELD_NUMBER;
}

export function writeTag(output: Output, number: number, wireType: number): void {
  writeVarint32(output, makeTag(number, wireType));
}

/** Reads a varint, and checks that it is a valid tag. */
export function readTag(input: Input): number {
  const start = input.offset;
  const tag = readVarint32(input);
  let found: string;
  // A tag has 32 bits. Four bytes hold 28, so a fifth byte may set only its lowest four (0x0f), and must be the last.
  if (input.offset - start > 4 && input.source[start + 4] > 0x0f) found = "more than 32 bits";
  else if (fieldNumberOf(tag) === 0) found = "field number 0";
  else if (wireTypeOf(tag) > I32) found = `wire type ${wireTypeOf(tag)}`;
  else return tag;
  throw malformed(input, "invalid-tag", `expected a tag, found ${found}`, start);
}

/**
 * Reads the next field's tag, or returns `NO_TAG` after the last field. In a message, `group` is 0 and the fields stop
 * at `input.end`. In a group (skip.ts shows one), `group` is its field number, and they stop at its EGROUP tag.
 */
export function readFieldTag(input: Input, group: number): number {
  const start = input.offset;
  if (start >= input.end) {
    if (group === 0) return NO_TAG;
    throw malformed(input, "truncated", `expected the end of group ${group}, found the end`, start);
  }
  const tag = readTag(input);
  if (wireTypeOf(tag) !== EGROUP) return tag;
  if (fieldNumberOf(tag) === group) return NO_TAG;
  const expected = group ? `the end of group ${group}` : "a field";
  const problem = `expected ${expected}, found the end of group ${fieldNumberOf(tag)}`;
  throw malformed(input, "unmatched-group", problem, start);
}

/** A fast path for `readFieldTag`, for one-byte tags of VARINT, I64 and LEN. For its gain, see `readVarint32`. */
export function nextTag(input: Input, group: number): number {
  const start = input.offset;
  if (start < input.end) {
    const byte = input.source[start];
    if (byte < 0x80 && fieldNumberOf(byte) !== 0 && wireTypeOf(byte) <= LEN) {
      input.offset = start + 1;
      return byte;
    }
  } else if (group === 0) {
    return NO_TAG;
  }
  return readFieldTag(input, group);
}
