// A fixed-width value is four bytes (I32) or eight (I64), lowest first. The bits are an integer or an IEEE 754 float.
//
//   2c 01 00 00   as fixed32, 0x0000012c = 300
//   00 00 c0 3f   as float,   0x3fc00000 = 1.5
import { type Output, reserve } from "../bytes/output.ts";
import { type Input, truncated } from "./input.ts";
import { highHalf, lowHalf, type SharedBits, setSharedBits } from "./numbers.ts";
import { I64, type WireType } from "./tag.ts";

/** Each byte counts 256 times as much as the one before. */
function int32At(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
}

/** A Uint8Array keeps only the low eight bits of what is stored in it, so each shift brings down the next byte. */
function putInt32(buffer: Uint8Array, offset: number, bits: number): void {
  buffer[offset] = bits;
  buffer[offset + 1] = bits >> 8;
  buffer[offset + 2] = bits >> 16;
  buffer[offset + 3] = bits >> 24;
}

/** Passes over `size` bytes, which must be there. Returns where they start. */
export function skipBytes(input: Input, size: number): number {
  const start = input.offset;
  if (size > input.end - start) throw truncated(input, size, start);
  input.offset = start + size;
  return start;
}

/** The result is signed, as for an sfixed32. scalars.ts makes a fixed32 or a float of the same bits. */
export function readFixed32(input: Input): number {
  return int32At(input.source, skipBytes(input, 4));
}

/** Reads eight bytes as two halves of four, the low half first. scalars.ts takes them as a bigint or as a double. */
export function readFixed64(input: Input): SharedBits {
  const start = skipBytes(input, 8);
  return setSharedBits(int32At(input.source, start), int32At(input.source, start + 4));
}

export function writeFixed32(output: Output, bits: number): void {
  const start = output.length;
  putInt32(reserve(output, 4), start, bits);
  output.length = start + 4;
}

export function writeFixed64(output: Output, bits: SharedBits): void {
  const start = output.length;
  const buffer = reserve(output, 8);
  putInt32(buffer, start, lowHalf(bits));
  putInt32(buffer, start + 4, highHalf(bits));
  output.length = start + 8;
}

export function fixedWidthOf(wireType: WireType): 4 | 8 {
  return wireType === I64 ? 8 : 4;
}
