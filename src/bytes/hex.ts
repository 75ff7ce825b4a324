import { checkText, digitAt, digitTable, invalidText } from "./alphabet.ts";
import { decodeUtf8Leniently } from "./utf8.ts";
import { type ByteInput, type Bytes, toBytes } from "./view.ts";

const ALPHABET = "0123456789abcdef";
const DIGITS = /* @__PURE__ */ digitTable(ALPHABET, "0123456789ABCDEF");

/**
 * Lower-case hex, two digits for each byte.
 * @example toHex(new Uint8Array([8, 150, 1])) // "089601"
 */
export function toHex(input: ByteInput): string {
  const bytes = toBytes(input);
  const text = new Uint8Array(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) {
    text[index * 2] = ALPHABET.charCodeAt(bytes[index] >> 4);
    text[index * 2 + 1] = ALPHABET.charCodeAt(bytes[index] & 15);
  }
  return decodeUtf8Leniently(text);
}

/**
 * Reads hex of either case, with any white space between bytes. Refuses half a byte and all other characters.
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
