import { EGROUP, I32, I64, LEN, SGROUP, VARINT } from "./format.ts";
import { type Input, located, malformed, tooDeep, truncated } from "./input.ts";
import { readLength, readVarint32 } from "./read-varint.ts";

/** Reads and checks a tag. The field number is `tag >>> 3`, and the wire type is `tag & 7`. */
function readTag(input: Input): number {
  const start = input.offset;
  const tag = readVarint32(input);
  const tooWide = input.offset - start > 4 && input.source[start + 4] > 15;
  if (tooWide || tag >>> 3 === 0 || (tag & 7) > I32) throw invalidTag(input, tag, tooWide, start);
  return tag;
}

function invalidTag(input: Input, tag: number, tooWide: boolean, start: number): Error {
  const found = tooWide ? "more than 32 bits" : tag >>> 3 === 0 ? "field number 0" : `wire type ${tag & 7}`;
  return malformed(input, "invalid-tag", `expected a tag, found ${found}`, start);
}

/** Passes over `size` bytes. Returns where they start. */
export function advance(input: Input, size: number): number {
  const start = input.offset;
  if (size > input.end - start) throw truncated(input, size, start);
  input.offset = start + size;
  return start;
}

/** Passes over the value that follows `tag`. This is all that wire types are for: no schema is needed to do it. */
export function skipValue(input: Input, tag: number, depth: number, maxDepth: number): void {
  const wireType = tag & 7;
  if (wireType === VARINT) readVarint32(input);
  else if (wireType === LEN) input.offset = readLength(input);
  else if (wireType === SGROUP) skipGroup(input, tag >>> 3, depth + 1, maxDepth);
  else advance(input, wireType === I64 ? 8 : 4);
}

/** Passes over a group's fields and its end tag. Returns where the fields end. */
export function skipGroup(input: Input, number: number, depth: number, maxDepth: number): number {
  if (depth > maxDepth) throw located(input, tooDeep(maxDepth, input.offset));
  for (;;) {
    const start = input.offset;
    const tag = nextTag(input, number);
    if (tag === 0) return start;
    skipValue(input, tag, depth, maxDepth);
  }
}

/** The next field's tag, or 0 at the end: of the group numbered `group`, or of the bytes when `group` is 0. */
export function nextTag(input: Input, group: number): number {
  const start = input.offset;
  if (start < input.end) {
    // Most tags are one byte, for fields 1 to 15. This much is small enough for engines to inline.
    const byte = input.source[start];
    if (byte >= 8 && byte < 0x80 && (byte & 7) <= LEN) {
      input.offset = start + 1;
      return byte;
    }
  } else if (group === 0) {
    return 0;
  }
  return nextRareTag(input, group);
}

function nextRareTag(input: Input, group: number): number {
  const start = input.offset;
  const tag = start < input.end ? readTag(input) : 0;
  if (tag !== 0 && (tag & 7) !== EGROUP) return tag;
  if (tag >>> 3 !== group) throw unmatchedGroup(input, group, tag >>> 3, start);
  return 0;
}

function unmatchedGroup(input: Input, open: number, closed: number, offset: number): Error {
  const expected = open ? `the end of group ${open}` : "a field";
  const found = closed ? `the end of group ${closed}` : "the end";
  return malformed(input, closed ? "unmatched-group" : "truncated", `expected ${expected}, found ${found}`, offset);
}
