import { checkText, digitAt, digitTable, invalidText } from "./alphabet.ts";
import { checkTextLength } from "./error.ts";
import { decodeUtf8Leniently } from "./utf8.ts";
import { type ByteInput, type Bytes, toBytes } from "./view.ts";

const ALPHABET = "0123456789abcdef";
const DIGITS = /* @__PURE__ */ digitTable(ALPHABET, "0123456789ABCDEF");
const PAIRS = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) => ALPHABET[byte >> 4] + ALPHABET[byte & 15]);

/** Up to this many bytes, joining strings costs less than a call to `TextDecoder`. */
const MAX_JOINED_BYTES = 96;

/**
 * Converts bytes to lower-case hex, with two digits for each byte.
 * @example toHex(new Uint8Array([8, 150, 1])) // "089601"
 */
export function toHex(input: ByteInput): string {
  const bytes = toBytes(input);
  return hexBetween(bytes, 0, bytes.length);
}

export function hexBetween(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= MAX_JOINED_BYTES) {
    let joined = "";
    for (let offset = start; offset < end; offset++) joined += PAIRS[bytes[offset]];
    return joined;
  }
  checkTextLength((end - start) * 2);
  const text = new Uint8Array((end - start) * 2);
  for (let offset = start, length = 0; offset < end; offset++) {
    text[length++] = ALPHABET.charCodeAt(bytes[offset] >> 4);
    text[length++] = ALPHABET.charCodeAt(bytes[offset] & 15);
  }
  return decodeUtf8Leniently(text);
}

/**
 * Converts hex to bytes. Accepts upper and lower case, and whitespace between bytes. Throws a `BytesError` for an odd
 * number of digits, or for any other character.
 * @example fromHex("08 96 01") // Uint8Array [8, 150, 1]
 */
export function fromHex(text: string): Bytes {
  checkText("hex", text);
  const bytes = new Uint8Array(text.length >> 1);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) <= 32 && /\s/.test(text[index])) continue;
    const high = digitAt("hex", DIGITS, text, index++);
    if (index === text.length) throw invalidText("hex", "the number of digits is odd");
    bytes[length++] = (high << 4) | digitAt("hex", DIGITS, text, index);
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}
