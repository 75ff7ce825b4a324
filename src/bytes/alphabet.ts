import { describe } from "../support/describe.ts";
import { BytesError } from "./error.ts";

type Base = "hex" | "base64" | "base58";

/** Maps a character code to its digit in any of the alphabets, or to -1. */
export function digitTable(...alphabets: string[]): Int8Array {
  const table = new Int8Array(128).fill(-1);
  for (const alphabet of alphabets) {
    for (let digit = 0; digit < alphabet.length; digit++) table[alphabet.charCodeAt(digit)] = digit;
  }
  return table;
}

/** Says what is wrong and where, but never quotes the text: it may be a key. */
export function invalidText(base: Base, problem: string): BytesError {
  return new BytesError(`invalid-${base}`, `invalid ${base}: ${problem}`);
}

export function checkText(base: Base, text: unknown): void {
  if (typeof text !== "string") throw invalidText(base, `expected a string, found ${describe(text)}`);
}

export function digitAt(base: Base, table: Int8Array, text: string, index: number): number {
  const digit = table[text.charCodeAt(index)];
  if (digit >= 0) return digit;
  throw invalidText(base, `character ${index + 1} is ${/\s/.test(text[index]) ? "white space" : "no digit of it"}`);
}
