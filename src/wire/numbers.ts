// `int32Bits` and its like check a value and return the bits to write. A value out of range is refused, never wrapped.
//
// JavaScript's bit operators work on 32 bits, and bigint arithmetic is slow. So a 64-bit value is read and written as
// two 32-bit halves, and is a bigint or a double only when it comes from the caller or goes back there.
import { invalidValue } from "./error.ts";

/** A 64-bit integer to write: a bigint, a safe integer or a decimal string. */
export type Int64Input = bigint | number | string;

/**
 * Eight bytes: the low half at 0 and the high half at 4. The `true` in each DataView call asks for little-endian order.
 * All functions that return this type return the same view, so use it at once: the next such call overwrites it.
 */
export type SharedBits = DataView;

export const sharedBits: SharedBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function lowHalf(bits: SharedBits): number {
  return bits.getInt32(0, true);
}

export function highHalf(bits: SharedBits): number {
  return bits.getInt32(4, true);
}

/** Overwrites the shared view with these halves, and returns it. */
export function setSharedBits(low: number, high: number): SharedBits {
  sharedBits.setInt32(0, low, true);
  sharedBits.setInt32(4, high, true);
  return sharedBits;
}

export function int32Bits(value: unknown): number {
  if (typeof value === "number" && (value | 0) === value) return value | 0;
  throw invalidValue("an integer from -2^31 to 2^31-1", value);
}

/** `| 0` makes a signed number of the same 32 bits, which JavaScript engines handle faster. */
export function uint32Bits(value: unknown): number {
  if (typeof value === "number" && value >>> 0 === value) return value | 0;
  throw invalidValue("an integer from 0 to 2^32-1", value);
}

export function int64Bits(value: unknown, signed: boolean): SharedBits {
  if (typeof value !== "bigint" || !fits64(value, signed)) return numberOrStringBits(value, signed);
  sharedBits.setBigInt64(0, value, true);
  return sharedBits;
}

function fits64(value: bigint, signed: boolean): boolean {
  return value === (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
}

/** Takes a number or a decimal string. Refuses everything else, including a bigint that is out of range. */
function numberOrStringBits(value: unknown, signed: boolean): SharedBits {
  if (typeof value === "number" && Number.isSafeInteger(value) && (signed || value >= 0)) {
    return setSharedBits(value | 0, Math.floor(value / 2 ** 32));
  }
  const big = typeof value === "string" && /^-?\d{1,20}$/.test(value) ? BigInt(value) : undefined;
  if (big !== undefined && fits64(big, signed)) return int64Bits(big, signed);
  const range = signed ? "-2^63 to 2^63-1" : "0 to 2^64-1";
  throw invalidValue(`a bigint, safe integer or decimal string from ${range}`, value);
}

/** A float has fewer digits than a JavaScript number, so rounding is allowed, but not from finite to infinity. */
export function floatBits(value: unknown): number {
  if (typeof value !== "number" || Number.isFinite(Math.fround(value)) !== Number.isFinite(value)) {
    throw invalidValue("a number that fits a float", value);
  }
  sharedBits.setFloat32(0, value, true);
  return lowHalf(sharedBits);
}

export function doubleBits(value: unknown): SharedBits {
  if (typeof value !== "number") throw invalidValue("a number", value);
  sharedBits.setFloat64(0, value, true);
  return sharedBits;
}
