// A message is a run of fields, and a field is a tag and then a value. The tag is one varint: the field's number,
// shifted left over three bits for the wire type, which says how to find the end of the value.
//
//   08 96 01      08 is 00001 000: field 1, VARINT. Then 150.
//   12 02 68 69   12 is 00010 010: field 2, LEN. Then a length of 2, and "hi".
//
// Start here, and go on to varint.ts, zigzag.ts, fixed.ts, length.ts, string.ts, packed.ts and skip.ts. They read from
// an `Input`, which is bytes and an offset, and write to an `Output`, which is a buffer that grows.
//
// In each file the plain functions come first. A "fast path" gives the same result as the plain function that it names,
// so you can pass over it. A "gain" of 1.2 means that a benchmark takes 1.2 times as long without it.
import type { Output } from "../bytes/output.ts";
import { EGROUP, I32, LEN, MAX_FIELD_NUMBER, NO_TAG, type WireType } from "./constants.ts";
import { type Input, malformed } from "./input.ts";
import { readVarint32, writeVarint32 } from "./varint.ts";

export * from "./constants.ts";

/** The field number × 8 + the wire type. `<<` gives a signed result, so the highest numbers have negative tags. */
export function makeTag(number: number, wireType: number): number {
  return (number << 3) | wireType;
}

export function fieldNumberOf(tag: number): number {
  return tag >>> 3;
}

/** The lowest three bits. In a tag that has not been checked, they may also be 6 or 7, which are not wire types. */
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
  // Four bytes hold 28 bits, so a fifth byte may add only four more, and must be the last.
  if (input.offset - start > 4 && input.source[start + 4] > 0x0f) found = "more than 32 bits";
  else if (fieldNumberOf(tag) === 0) found = "field number 0";
  else if (wireTypeOf(tag) > I32) found = `wire type ${wireTypeOf(tag)}`;
  else return tag;
  throw malformed(input, "invalid-tag", `expected a tag, found ${found}`, start);
}

/**
 * Reads the next field's tag, or returns `NO_TAG` where the fields end. A message's fields end with its bytes, and
 * `group` is then 0. A group's fields end at an EGROUP tag with the group's own field number, which `group` gives.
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

/** A fast path for `readFieldTag`, as most tags have one byte. For its gain, see `readVarint32`. */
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
