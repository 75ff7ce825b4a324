// Floats of everyday size, rounded and printed by arithmetic instead of by the platform's conversions to text.
// Each function handles only some values, and leaves the others to the plain code that calls it.
import { MAX_INTEGER_BYTES, putDigits } from "../../bytes/fast/digits.ts";
import type { TextBuffer } from "../../bytes/text-buffer.ts";

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/**
 * The power of ten that gives a float six digits before its point: 1000 for 123.456. It is 0 unless the float is from
 * 0.0001 up to a million. In that range, the product is exact even when it is scaled up to nine digits.
 */
function sixDigitScale(size: number): number {
  return size >= 1e-4 && size < 1e6 ? POWERS_OF_TEN[5 - Math.floor(Math.log10(size))] : 0;
}

/** `shortestFloat` for a positive float. Without this, `toJson` of a list of floats takes 3 times as long. */
export function shortestByArithmetic(size: number): number | undefined {
  // Fewer than six digits are found too, as six that end in zeros.
  for (let scale = sixDigitScale(size); scale > 0 && size * scale < 1e9; scale *= 10) {
    const short = Math.round(size * scale) / scale;
    if (Math.fround(short) === size) return short;
  }
  return undefined;
}

/**
 * Writes a float as protoc does, with six digits or else nine. Returns false if it needs an exponent. Without this,
 * `decode --type` of a list of floats takes over 7 times as long.
 */
export function tryWriteProtocFloat(text: TextBuffer, value: number): boolean {
  const size = Math.abs(value);
  const scale = sixDigitScale(size);
  if (scale === 0) return false;
  if (value < 0) text.writeCharacter("-");
  const sixDigits = Math.round(size * scale);
  if (Math.fround(sixDigits / scale) === size) {
    writeDecimal(text, sixDigits, scale);
  } else {
    const scaled = size * scale * 1000;
    const nineDigits = Math.round(scaled);
    // C rounds a tie to the even digit.
    const isTie = nineDigits - scaled === 0.5;
    writeDecimal(text, isTie ? nineDigits - (nineDigits % 2) : nineDigits, scale * 1000);
  }
  return true;
}

/**
 * Writes a number as `String` does, if it is below a billion and has at most six decimal places, as prices do. Returns
 * false for any other. Without this, `toJson` of the benchmark's orders takes 1.15 times as long.
 */
export function tryWriteShortDecimal(text: TextBuffer, value: number): boolean {
  const size = Math.abs(value);
  const millionths = Math.round(size * 1e6);
  if (size >= 1e9 || millionths / 1e6 !== size) return false;
  if (value < 0) text.writeCharacter("-");
  writeDecimal(text, millionths, 1e6);
  return true;
}

/** Writes `units / scale` without trailing zeros. `scale` is a power of ten, and `units % scale` is under 2^31. */
function writeDecimal(text: TextBuffer, units: number, scale: number): void {
  const whole = Math.floor(units / scale);
  let fraction = (units - whole * scale) | 0;
  text.writeNumber(whole);
  if (fraction === 0) return;
  let places = 0;
  for (let power = 1; power < scale; power *= 10) places++;
  for (; fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
  text.writeCharacter(".");
  text.reserve(MAX_INTEGER_BYTES);
  text.length = putDigits(text.view, text.length, fraction, places);
}
