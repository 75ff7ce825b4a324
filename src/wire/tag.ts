// A message is a run of fields, and a field is a tag and then a value. The tag is one varint: the field's number,
// shifted left over three bits for the wire type, which says how to find the end of the value.
//
//   08 96 01      08 is 00001 000: field 1, VARINT. Then 150.
//   12 02 68 69   12 is 00010 010: field 2, LEN. Then a length of 2, and "hi".
//
// Start here, and go on to varint.ts, zigzag.ts, fixed.ts, length.ts, string.ts, packed.ts and skip.ts.
import type { Output } from "../bytes/output.ts";
import { EGROUP, I32, LEN, MAX_FIELD_NUMBER, NO_TAG, type WireType } from "./constants.ts";
import { type Input, malformed } from "./input.ts";
import { readVarint32, writeVarint32 } from "./varint.ts";

export * from "./constants.ts";

export function isFieldNumber(number: number): boolean {
  return Number.isInteger(number) && number >= 1 && number <= MAX_FIELD_NUMBER;
}

/** The tag's 32 bits as a signed number, so it is negative for the highest field numbers. */
export function makeTag(number: number, wireType: number): number {
  return (number << 3) | wireType;
}

export function fieldNumberOf(tag: number): number {
  return tag >>> 3;
}

/** The first byte of a tag is enough for this. In a tag that has not been checked, the result may also be 6 or 7. */
export function wireTypeOf(tag: number): WireType {
  return (tag & 7) as WireType;
}

export function writeTag(output: Output, number: number, wireType: number): void {
  writeVarint32(output, makeTag(number, wireType));
}

/**
 * The next field's tag, or `NO_TAG` where the fields end. Inside a group, `group` is its number, and the fields end
 * at its end tag, which is read too. Otherwise `group` is 0, and they end at `input.end`.
 */
export function nextTag(input: Input, group: number): number {
  // A fast path for `readTag`: the tags of fields 1 to 15 have one byte, and most are VARINT, I64 or LEN.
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
  return nextTagOrGroupEnd(input, group);
}

function nextTagOrGroupEnd(input: Input, group: number): number {
  const start = input.offset;
  if (start >= input.end) {
    throw malformed(input, "truncated", `expected the end of group ${group}, found the end`, start);
  }
  const tag = readTag(input);
  if (wireTypeOf(tag) !== EGROUP) return tag;
  if (fieldNumberOf(tag) === group) return NO_TAG;
  const expected = group ? `the end of group ${group}` : "a field";
  throw malformed(
    input,
    "unmatched-group",
    `expected ${expected}, found the end of group ${fieldNumberOf(tag)}`,
    start,
  );
}

/** Reads and checks any tag, an end tag too. */
export function readTag(input: Input): number {
  const start = input.offset;
  const tag = readVarint32(input);
  let found: string;
  // A fifth byte has room for four more bits. A tag that goes on is refused, even if the rest is padding.
  if (input.offset - start > 4 && input.source[start + 4] > 0x0f) found = "more than 32 bits";
  else if (fieldNumberOf(tag) === 0) found = "field number 0";
  else if (wireTypeOf(tag) > I32) found = `wire type ${wireTypeOf(tag)}`;
  else return tag;
  throw malformed(input, "invalid-tag", `expected a tag, found ${found}`, start);
}
