import { checkOptions } from "../support/options.ts";
import { checkText, digitAt, digitTable, invalidText } from "./alphabet.ts";
import { checkTextLength, invalidOption } from "./error.ts";
import { encodePortably } from "./portable-utf8.ts";
import { decodeUtf8Leniently } from "./utf8.ts";
import { type ByteInput, type Bytes, toBytes } from "./view.ts";

const STANDARD = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const URL_SAFE = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const STANDARD_CODES = /* @__PURE__ */ encodePortably(STANDARD);
const URL_SAFE_CODES = /* @__PURE__ */ encodePortably(URL_SAFE);
const DIGITS = /* @__PURE__ */ digitTable(STANDARD, URL_SAFE);
/** The code of "=". */
const PADDING = 61;

/** Options for `toBase64`. */
export interface Base64Options {
  /** Use the URL-safe alphabet, and no padding. */
  url?: boolean;
}

/**
 * Converts bytes to padded base64. With `url`, uses the URL-safe alphabet and no padding.
 * @example toBase64(new Uint8Array([8, 150])) // "CJY="
 */
export function toBase64(input: ByteInput, options?: Base64Options): string {
  checkOptions(options, ["url"], invalidOption);
  const url = options?.url;
  const bytes = toBytes(input);
  checkTextLength((bytes.length * 4) / 3);
  const text = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  putBase64(text, 0, bytes, url ? URL_SAFE_CODES : STANDARD_CODES);
  return decodeUtf8Leniently(url ? text.subarray(0, Math.ceil((bytes.length * 4) / 3)) : text);
}

/** Puts padded base64 at `offset`, and returns where it ends. */
export function putBase64(
  text: Uint8Array,
  offset: number,
  bytes: Uint8Array,
  alphabet: Uint8Array = STANDARD_CODES,
): number {
  const count = bytes.length;
  let end = offset;
  let index = 0;
  for (; index + 3 <= count; index += 3, end += 4) {
    putGroup(text, end, (bytes[index] << 16) | (bytes[index + 1] << 8) | bytes[index + 2], alphabet);
  }
  if (index === count) return end;
  const hasTwo = index + 2 === count;
  putGroup(text, end, (bytes[index] << 16) | (hasTwo ? bytes[index + 1] << 8 : 0), alphabet);
  if (!hasTwo) text[end + 2] = PADDING;
  text[end + 3] = PADDING;
  return end + 4;
}

/** Puts the four characters that stand for 24 bits. */
function putGroup(text: Uint8Array, offset: number, bits: number, alphabet: Uint8Array): void {
  text[offset] = alphabet[bits >> 18];
  text[offset + 1] = alphabet[(bits >> 12) & 63];
  text[offset + 2] = alphabet[(bits >> 6) & 63];
  text[offset + 3] = alphabet[bits & 63];
}

/**
 * Converts base64 to bytes. Accepts the standard and URL-safe alphabets, with or without padding. Throws a `BytesError`
 * for whitespace or other invalid characters, wrong padding, or an impossible length.
 * @example fromBase64("CJYB") // Uint8Array [8, 150, 1]
 */
export function fromBase64(text: string): Bytes {
  checkText("base64", text);
  const digits = text.length - Number(text.endsWith("=")) - Number(text.endsWith("=="));
  const bytes = new Uint8Array(Math.floor((digits * 3) / 4));
  let bits = 0;
  let held = 0;
  let length = 0;
  for (let index = 0; index < digits; index++) {
    bits = (bits << 6) | digitAt("base64", DIGITS, text, index);
    held += 6;
    if (held >= 8) {
      held -= 8;
      bytes[length++] = bits >> held;
    }
  }
  if (digits % 4 === 1 || (digits < text.length && text.length % 4 !== 0)) {
    throw invalidText("base64", `${text.length} characters is not a possible length; it may be cut short`);
  }
  return bytes;
}
