import { type Output, reserve } from "../bytes/output.ts";

/** Puts the bits of a 32-bit number, taken as unsigned, where there is room for them. Returns where they end. */
export function putVarint32(buffer: Uint8Array, start: number, value: number): number {
  let offset = start;
  let rest = value;
  for (; rest & ~0x7f; rest >>>= 7) buffer[offset++] = rest | 0x80;
  buffer[offset] = rest;
  return offset + 1;
}

export function writeVarint32(output: Output, value: number): void {
  const { buffer, length } = output;
  // Most tags and many values are one byte. This much is small enough for engines to inline.
  if (value >>> 7 === 0 && length < buffer.length) {
    buffer[length] = value;
    output.length = length + 1;
  } else {
    writeVarint64(output, value, 0);
  }
}

/** Writes a 64-bit number from its two 32-bit halves. */
export function writeVarint64(output: Output, lowHalf: number, highHalf: number): void {
  const buffer = reserve(output, 10);
  let offset = output.length;
  let low = lowHalf;
  for (let high = highHalf; high !== 0; high >>>= 7) {
    buffer[offset++] = low | 0x80;
    low = (low >>> 7) | (high << 25);
  }
  output.length = putVarint32(buffer, offset, low);
}

/** A length comes before its bytes but is known after them. This leaves one byte for it, which is mostly enough. */
export function beginLength(output: Output): number {
  reserve(output, 1);
  return ++output.length;
}

/** Fills in the length of what was written since `start`, and moves those bytes up if it needs more room. */
export function endLength(output: Output, start: number): void {
  const size = output.length - start;
  if (size < 0x80) output.buffer[start - 1] = size;
  else widenLength(output, start, size);
}

function widenLength(output: Output, start: number, size: number): void {
  const extra = ((31 - Math.clz32(size)) / 7) | 0;
  const buffer = reserve(output, extra);
  buffer.copyWithin(start + extra, start, output.length);
  putVarint32(buffer, start - 1, size);
  output.length += extra;
}
