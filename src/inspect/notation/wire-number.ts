// Parses and writes the numbers of the notations, each as a wire type and its bits.

import { type Output, reserve } from "../../bytes/output.ts";
import type { Tokens } from "../../syntax/tokens.ts";
import { sharedBits } from "../../wire/numbers.ts";
import { I32, VARINT } from "../../wire/tag.ts";
import { writeVarint64 } from "../../wire/varint.ts";

export interface WireNumber {
  wireType: number;
  bits: bigint;
}

/** Reads decimal, 0x or 0o digits with a sign. Both the signed and the unsigned range fit. */
export function integerOf(tokens: Tokens, digits: string, wireType: number): WireNumber {
  const width = wireType === I32 ? 32n : 64n;
  // BigInt takes more than linear time, and no integer in range is this long.
  const size = digits.length > 100 ? 1n << 64n : BigInt(digits.replace("-", ""));
  const bits = digits[0] === "-" ? -size : size;
  if (bits >= -(1n << (width - 1n)) && bits < 1n << width) return { wireType, bits };
  throw tokens.expected(`an integer from -2^${width - 1n} to 2^${width}-1`);
}

export function floatOf(value: number, wireType: number): WireNumber {
  if (wireType === I32) sharedBits.setFloat32(0, value);
  else sharedBits.setFloat64(0, value);
  return { wireType, bits: wireType === I32 ? BigInt(sharedBits.getUint32(0)) : sharedBits.getBigUint64(0) };
}

/** Like `floatOf`, but throws for a number that is too large for its type, such as 1e39 for a float. */
export function finiteFloatOf(tokens: Tokens, value: number, wireType: number): WireNumber {
  if (Number.isFinite(wireType === I32 ? Math.fround(value) : value)) return floatOf(value, wireType);
  throw tokens.expected(`a number that fits a ${wireType === I32 ? "float" : "double"}`);
}

/** `padding` adds that many needless bytes to a varint. */
export function writeNumber(output: Output, { wireType, bits }: WireNumber, padding = 0): void {
  sharedBits.setBigUint64(0, bits, true);
  if (wireType === VARINT) {
    writeVarint64(output, sharedBits);
    for (let count = 0; count < padding; count++) {
      reserve(output, 1)[output.length - 1] |= 0x80;
      output.buffer[output.length++] = 0;
    }
    return;
  }
  const buffer = reserve(output, 8);
  for (let index = 0; index < (wireType === I32 ? 4 : 8); index++) buffer[output.length++] = sharedBits.getUint8(index);
}
