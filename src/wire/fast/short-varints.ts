// Most tags, lengths and varints are short. These read them without the loop over a varint's bytes. For any other
// input they return undefined and read nothing, and the plain function takes over.
//
// Gain: 1.2 on Events decode, for the three together. docs/engine.md says how every gain is measured.
import { LEN } from "../constants.ts";
import type { Input } from "../input.ts";

/** A fast path for `readTag`, for the fields 1 to 15 with the wire type VARINT, I64 or LEN. */
export function readShortTag(input: Input): number | undefined {
  const { offset } = input;
  if (offset >= input.end) return undefined;
  const tag = input.source[offset];
  if (tag < 0x08 || tag > 0x7f || (tag & 7) > LEN) return undefined;
  input.offset = offset + 1;
  return tag;
}

/** A fast path for `readLength`, for a length of one byte. */
export function readShortLength(input: Input): number | undefined {
  const { offset, end } = input;
  if (offset >= end) return undefined;
  const length = input.source[offset];
  if (length > 0x7f || offset + length >= end) return undefined;
  input.offset = offset + 1;
  return length;
}

/** A fast path for `readVarint64`, for a varint of one byte or two. */
export function readShortVarint(input: Input): number | undefined {
  const { source, offset, end } = input;
  if (offset >= end) return undefined;
  const first = source[offset];
  if (first < 0x80) {
    input.offset = offset + 1;
    return first;
  }
  if (offset + 1 === end || source[offset + 1] > 0x7f) return undefined;
  input.offset = offset + 2;
  return (first & 0x7f) | (source[offset + 1] << 7);
}
