import { checkLimit, checkOptions } from "../support/options.ts";
import { checkText, digitAt, digitTable } from "./alphabet.ts";
import { BytesError, invalidOption } from "./error.ts";
import { type ByteInput, type Bytes, toBytes } from "./view.ts";

const ALPHABET = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
const DIGITS = /* @__PURE__ */ digitTable(ALPHABET);

/** Options for `toBase58` and `fromBase58`. */
export interface Base58Options {
  /** The length limit for the text, as conversion takes quadratic time. The default is 4,096 characters. */
  maxLength?: number;
}

/**
 * Converts bytes to base58, as Bitcoin and Solana use it. Each leading zero byte becomes a "1".
 * @example toBase58(new Uint8Array([0, 1, 2])) // "15T"
 */
export function toBase58(input: ByteInput, options?: Base58Options): string {
  const bytes = toBytes(input);
  checkLength(bytes.length, options);
  const digits = rebase(bytes, 256, 58);
  checkLength(digits.length, options);
  return digits.map((digit) => ALPHABET[digit]).join("");
}

/**
 * Converts base58 to bytes. Throws a `BytesError` for whitespace, or any other character outside the alphabet, such as
 * 0, O, I and l.
 * @example fromBase58("15T") // Uint8Array [0, 1, 2]
 */
export function fromBase58(text: string, options?: Base58Options): Bytes {
  checkText("base58", text);
  checkLength(text.length, options);
  const digits = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) digits[index] = digitAt("base58", DIGITS, text, index);
  return new Uint8Array(rebase(digits, 58, 256));
}

/** Whether text is base58 of 32 or 64 bytes, as ids, keys and signatures are. */
export function isBase58Key(text: string): boolean {
  return /^[1-9A-HJ-NP-Za-km-z]{32,88}$/.test(text) && isKeySize(fromBase58(text));
}

export function isKeySize({ length }: Uint8Array): boolean {
  return length === 32 || length === 64;
}

function checkLength(length: number, options: Base58Options | undefined): void {
  checkOptions(options, ["maxLength"], invalidOption);
  const maxLength = checkLimit("maxLength", options?.maxLength ?? 4096, invalidOption);
  if (length > maxLength) {
    const limit = { option: "maxLength", value: maxLength };
    throw new BytesError("too-long", `base58 text is over the limit of ${maxLength} characters`, { limit });
  }
}

/** Rewrites a big-endian number in another base, and keeps its leading zeros. */
function rebase(digits: Uint8Array, from: number, to: number): number[] {
  const result: number[] = [];
  for (let carry of digits) {
    for (let place = 0; place < result.length || carry > 0; place++) {
      if (place < result.length) carry += result[place] * from;
      result[place] = carry % to;
      carry = (carry / to) | 0;
    }
  }
  for (let index = 0; digits[index] === 0; index++) result.push(0);
  return result.reverse();
}
