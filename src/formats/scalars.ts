// What JSON, text format and `.proto` defaults all need to know about scalar values.

import { int64As } from "../codec/decode-as.ts";
import type { DecodeAs } from "../codec/types.ts";
import type { Refuse } from "../support/options.ts";
import type { WireError } from "../wire/error.ts";
import type { ScalarType } from "../wire/scalar-types.ts";
import { shortestByArithmetic } from "./fast/floats.ts";

/** The lowest and the highest value of an integer type. */
export function rangeOf(type: ScalarType): [min: bigint, max: bigint] {
  const isUnsigned = type[0] === "u" || type[0] === "f";
  if (type.endsWith("64")) {
    return isUnsigned ? [0n, 0xffff_ffff_ffff_ffffn] : [-0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn];
  }
  return isUnsigned ? [0n, 0xffff_ffffn] : [-0x8000_0000n, 0x7fff_ffffn];
}

/** Converts an integer to the form that `decode` returns: a bigint for a 64-bit type, and otherwise a number. */
export function integerAs(type: ScalarType, value: bigint): bigint | number {
  return type.endsWith("64") ? value : Number(value);
}

/** `int64As` for a value that was read from text, with the error of that text's format. */
export function parsedAs(value: unknown, decodeAs: DecodeAs | undefined, refuse: Refuse): unknown {
  try {
    return int64As(value, decodeAs);
  } catch (error) {
    throw refuse((error as WireError).reason);
  }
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
