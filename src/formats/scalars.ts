// What JSON, text format and `.proto` defaults all need to know about scalar values.
import type { TextBuffer } from "../bytes/text-buffer.ts";
import type { ScalarType } from "../wire/scalar-types.ts";

export function rangeOf(type: ScalarType): [min: bigint, max: bigint] {
  const size = type.endsWith("64") ? 1n << 64n : 1n << 32n;
  return type[0] === "u" || type[0] === "f" ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n];
}

/** An integer in the form that a codec decodes it to. */
export function integerAs(type: ScalarType, value: bigint): bigint | number {
  return type.endsWith("64") ? value : Number(value);
}

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/**
 * The power of ten that gives a float from 0.0001 up to a million six digits before its point, and 0 for any other.
 * The product is exact even for nine digits, so such a float is rounded by arithmetic, without `toPrecision`.
 */
export function sixDigitScale(size: number): number {
  return size >= 1e-4 && size < 1e6 ? POWERS_OF_TEN[5 - Math.floor(Math.log10(size))] : 0;
}

/** The fewest digits that read back as the same float: 0.1, and not the 0.10000000149011612 that it is as a double. */
export function shortestFloat(value: number): number {
  if (value === 0) return value;
  if (value < 0) return -shortestFloat(-value);
  // Fewer than six digits are found too, as six that end in zeros.
  for (let scale = sixDigitScale(value); scale > 0 && value * scale < 1e9; scale *= 10) {
    const short = Math.round(value * scale) / scale;
    if (Math.fround(short) === value) return short;
  }
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

/** Writes `units / scale` with no zeros at its end. `scale` is a power of ten, and the part below it is under 2^31. */
export function writeDecimal(text: TextBuffer, units: number, scale: number): void {
  const whole = Math.floor(units / scale);
  let fraction = (units - whole * scale) | 0;
  text.writeNumber(whole);
  if (fraction === 0) return;
  let places = 0;
  for (let power = 1; power < scale; power *= 10) places++;
  for (; fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
  text.writeCharacter(".");
  text.writeDigits(fraction, places);
}
