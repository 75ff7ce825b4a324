// A varint holds seven bits in each byte, lowest first. The top bit of a byte says that another follows.
//
//   96 01   1 0010110, 0 0000001   0010110 + (0000001 << 7) = 22 + 128 = 150
//
// `byte & 0x7f` takes the seven bits, `byte | 0x80` sets the top bit, and shifting by 7 multiplies or divides by 128.

import { type Output, reserve } from "../bytes/output.ts";
import { type ByteInput, type Bytes, toBytes } from "../bytes/view.ts";
import { invalidValue, type WireError } from "./error.ts";
import { type Input, malformed } from "./input.ts";
import { likelyCause } from "./likely-cause.ts";
import { highHalf, type Int64Input, int64Bits, lowHalf, type SharedBits, setSharedBits } from "./numbers.ts";

/**
 * Encodes an integer from -2^63 to 2^64-1 as a varint. A negative number takes ten bytes, as it does in an int64 field.
 * @example encodeVarint(150) // 96 01
 */
export function encodeVarint(value: Int64Input): Bytes {
  const bytes: number[] = [];
  const isNegative = typeof value !== "object" && String(value).startsWith("-");
  // `int64Bits` checks the value and puts it in a little-endian DataView. A negative one becomes its two's complement.
  let rest = int64Bits(value, isNegative).getBigUint64(0, true);
  for (; rest > 0x7fn; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return Uint8Array.of(...bytes, Number(rest));
}

/**
 * Decodes the varint at `offset`. Returns its unsigned value, and its length in bytes.
 * @example decodeVarint(fromHex("9601")) // { value: 150n, length: 2 }
 */
export function decodeVarint(bytes: ByteInput, offset = 0): { value: bigint; length: number } {
  if (!Number.isInteger(offset) || offset < 0) throw invalidValue("an offset of 0 or more", offset);
  const source = toBytes(bytes);
  const input = { source, offset, end: source.length, likelyCause };
  let value = 0n;
  for (let index = 0; offset + index < source.length; index++) {
    const byte = source[offset + index];
    // Nine bytes hold 63 bits, which leaves one bit for the tenth.
    if (index === 9 && byte > 1) throw varintTooLong(input);
    value |= BigInt(byte & 0x7f) << BigInt(7 * index);
    if (byte < 0x80) return { value, length: index + 1 };
  }
  throw varintCutShort(input);
}

function varintTooLong(input: Input): WireError {
  return malformed(input, "invalid-varint", "a varint is over 64 bits", input.offset);
}

function varintCutShort(input: Input): WireError {
  return malformed(input, "truncated", "expected a whole varint, found the end", input.offset);
}

/** The loop of `decodeVarint` without bigints, which are slow. `SharedBits` is one DataView that every call reuses. */
export function readVarint64(input: Input): SharedBits {
  const { source, end } = input;
  let offset = input.offset;
  // JavaScript's bit operators take only 32 bits, so the value is gathered in a low half and a high half.
  let low = 0;
  let high = 0;
  for (let shift = 0; offset < end; shift += 7) {
    const byte = source[offset++];
    if (shift < 28) {
      low |= (byte & 0x7f) << shift;
    } else if (shift === 28) {
      // The fifth byte gives four bits to the low half, and three to the high one.
      low |= byte << 28;
      high = (byte & 0x7f) >> 4;
    } else {
      if (shift === 63 && byte > 1) throw varintTooLong(input);
      high |= (byte & 0x7f) << (shift - 32);
    }
    if (byte < 0x80) {
      input.offset = offset;
      return setSharedBits(low, high);
    }
  }
  throw varintCutShort(input);
}

/** The low 32 bits of a varint, signed. The specification says to drop the rest when a field has 32 bits. */
export function readVarint32(input: Input): number {
  // Most varints have one byte or two, so the `if` is a fast path for `readVarint64`.
  // Gain: 1.2 on Events decode, together with the fast paths of `nextTag` and `readValueEnd`.
  const { source, offset, end } = input;
  if (offset < end) {
    const first = source[offset];
    if (first < 0x80) {
      input.offset = offset + 1;
      return first;
    }
    if (offset + 1 < end && source[offset + 1] < 0x80) {
      input.offset = offset + 2;
      return (first & 0x7f) | (source[offset + 1] << 7);
    }
  }
  return lowHalf(readVarint64(input));
}

/** The loop of `encodeVarint`, for 32 bits. The caller makes room for five bytes. Returns where the varint ends. */
export function putVarint32(buffer: Uint8Array, start: number, value: number): number {
  let offset = start;
  let rest = value;
  // A Uint8Array keeps only the low eight bits of what is stored in it.
  for (; rest >>> 7 !== 0; rest >>>= 7) buffer[offset++] = rest | 0x80;
  buffer[offset] = rest;
  return offset + 1;
}

/** Writes the bits of a 32-bit number, taken as unsigned. */
export function writeVarint32(output: Output, value: number): void {
  const start = output.length;
  output.length = putVarint32(reserve(output, 5), start, value);
}

/** The loop of `encodeVarint`, on the two halves of 64 bits. */
export function writeVarint64(output: Output, bits: SharedBits): void {
  let offset = output.length;
  const buffer = reserve(output, 10);
  let low = lowHalf(bits);
  // Each step writes seven bits and shifts all the others down: the lowest seven of `high` become the top of `low`.
  for (let high = highHalf(bits); high !== 0; high >>>= 7) {
    buffer[offset++] = low | 0x80;
    low = (low >>> 7) | (high << 25);
  }
  output.length = putVarint32(buffer, offset, low);
}

// The functions below serve tools such as `barewire explain`, which must go on when the bytes are broken.

/** Where the varint at `start` ends, or -1 if it runs past `limit` or is over 64 bits. */
export function varintEnd(bytes: Uint8Array, start: number, limit: number): number {
  for (let offset = start; offset < limit; offset++) {
    if (offset - start === 9 && bytes[offset] > 1) break;
    if (bytes[offset] < 0x80) return offset + 1;
  }
  return -1;
}

/** The value of the varint from `start` to `end`. It is exact up to 2^53, which is enough for tags and lengths. */
export function varintNumber(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let offset = end - 1; offset >= start; offset--) value = value * 128 + (bytes[offset] & 0x7f);
  return value;
}

/** The unsigned value of a varint that is known to be whole. */
export function varintValue(bytes: Uint8Array, start: number): bigint {
  return readVarint64({ source: bytes, offset: start, end: bytes.length }).getBigUint64(0, true);
}

/** How many bytes of the varint from `start` to `end` add nothing to its value: 1 for `96 81 00`, which is 150 too. */
export function paddingOf(bytes: Uint8Array, start: number, end: number): number {
  let last = end - 1;
  while (last > start && (bytes[last] & 0x7f) === 0) last--;
  return end - 1 - last;
}
