// A fixed-width value is four bytes (I32) or eight (I64), lowest first. The bits are an integer or an IEEE 754 float.
//
//   2c 01 00 00   as fixed32, 0x0000012c = 300
//   00 00 c0 3f   as float,   0x3fc00000 = 1.5
import { type Output, reserve } from "../bytes/output.ts";
import { type Input, truncated } from "./input.ts";
import { highHalf, lowHalf, type SharedBits, setSharedBits } from "./numbers.ts";
import { I64, type WireType } from "./tag.ts";

export function fixedWidthOf(wireType: WireType): 4 | 8 {
  return wireType === I64 ? 8 : 4;
}

/** Passes over `size` bytes, which must be there. Returns where they start. */
export function advance(input: Input, size: number): number {
  const start = input.offset;
  if (size > input.end - start) throw truncated(input, size, start);
  input.offset = start + size;
  return start;
}

/** The four bytes as a signed number. */
export function readFixed32(input: Input): number {
  return int32At(input.source, advance(input, 4));
}

export function readFixed64(input: Input): SharedBits {
  const start = advance(input, 8);
  return setSharedBits(int32At(input.source, start), int32At(input.source, start + 4));
}

/** `DataView.getInt32(offset, true)`, without the cost of making a DataView for each input. */
function int32At(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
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

function putInt32(buffer: Uint8Array, offset: number, bits: number): void {
  buffer[offset] = bits;
  buffer[offset + 1] = bits >> 8;
  buffer[offset + 2] = bits >> 16;
  buffer[offset + 3] = bits >> 24;
}
