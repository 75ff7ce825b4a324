// A varint holds seven bits in each byte, lowest first; the top bit says that another byte follows.
//
//   96 01   1 0010110, 0 0000001   0010110 + (0000001 << 7) = 22 + 128 = 150
import { type Input, malformed, truncated } from "./input.ts";
import { scratch } from "./scalars.ts";

/** The low 32 bits of a varint, signed. The specification says to drop the rest when a field has 32 bits. */
export function readVarint32(input: Input): number {
  const { source, offset } = input;
  if (offset < input.end) {
    const first = source[offset];
    if (first < 0x80) {
      input.offset = offset + 1;
      return first;
    }
    if (offset + 1 < input.end && source[offset + 1] < 0x80) {
      input.offset = offset + 2;
      return (first & 0x7f) | (source[offset + 1] << 7);
    }
  }
  return readVarint64(input).getInt32(0, true);
}

/** Reads any varint into `scratch`, as two 32-bit halves: bigint arithmetic would allocate at each step. */
export function readVarint64(input: Input): DataView {
  const { source, end } = input;
  let offset = input.offset;
  let low = 0;
  let high = 0;
  for (let shift = 0; offset < end; shift += 7) {
    const byte = source[offset++];
    if (shift < 32) low |= (byte & 0x7f) << shift;
    // The fifth byte straddles the halves: four bits go below, and three above.
    if (shift === 28) high = (byte & 0x7f) >> 4;
    else if (shift > 32) high |= (byte & 0x7f) << (shift - 32);
    if (shift === 63 && byte > 1) throw malformed(input, "invalid-varint", "a varint is over 64 bits", input.offset);
    if (byte < 0x80) {
      input.offset = offset;
      scratch.setInt32(0, low, true);
      scratch.setInt32(4, high, true);
      return scratch;
    }
  }
  throw malformed(input, "truncated", "expected a whole varint, found the end", input.offset);
}

/** Reads the length of a LEN value and checks that the bytes are there. Returns the offset where they end. */
export function readLength(input: Input): number {
  const start = input.offset;
  // Most lengths are one byte. This much is small enough for engines to inline.
  const length = start < input.end ? input.source[start] : 0x80;
  if (length >= 0x80 || start + length >= input.end) return readAnyLength(input);
  input.offset = start + 1;
  return start + 1 + length;
}

function readAnyLength(input: Input): number {
  const start = input.offset;
  let length = readVarint32(input);
  if (input.offset - start > 4) length = Number(scratch.getBigUint64(0, true));
  if (length > input.end - input.offset) throw truncated(input, length, start);
  return input.offset + (length | 0);
}

/** A varint whose end is known. It is exact up to 2^53, which is enough for tags and lengths. */
export function varintNumber(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let offset = end - 1; offset >= start; offset--) value = value * 128 + (bytes[offset] & 0x7f);
  return value;
}
