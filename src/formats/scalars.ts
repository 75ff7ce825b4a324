// What JSON, text format and `.proto` defaults all need to know about scalar values.

import type { ScalarType } from "../wire/scalar-types.ts";
import { shortestByArithmetic } from "./fast/floats.ts";

export function rangeOf(type: ScalarType): [min: bigint, max: bigint] {
  const size = type.endsWith("64") ? 1n << 64n : 1n << 32n;
  return type[0] === "u" || type[0] === "f" ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n];
}

/** An integer in the form that a codec decodes it to. */
export function integerAs(type: ScalarType, value: bigint): bigint | number {
  return type.endsWith("64") ? value : Number(value);
}

/** The fewest digits that read back as the same float: 0.1, and not the 0.10000000149011612 that it is as a double. */
export function shortestFloat(value: number): number {
  if (value === 0) return value;
  if (value < 0) return -shortestFloat(-value);
  const rounded = shortestByArithmetic(value);
  if (rounded !== undefined) return rounded;
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}
