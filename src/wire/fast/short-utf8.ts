// UTF-8 by hand, for text so short that a call to TextDecoder or TextEncoder would cost more than the work.
// A character's first byte says how many bytes it has, and each byte after that starts with the bits 10.
//
//   68            0 1101000                                    "h"
//   c3 a9         110 00011, 10 101001                         "é"
//   e5 b1 b1      1110 0101, 10 110001, 10 110001              "山"
//   f0 9f 8e 81   11110 000, 10 011111, 10 001110, 10 000001   "🎁", which is two UTF-16 units: a surrogate pair
import { nodeText } from "../../bytes/node-text.ts";
import { scratch, scratchBytes } from "./scratch.ts";

/** The most bytes for which `decodeShort` is faster. Node's Buffer makes a long string from units much faster. */
const SHORT_TO_DECODE = nodeText ? 512 : 64;

/** The most UTF-16 units for which `encodeShort` is faster. Above 42, a length may need more than one byte. */
const SHORT_TO_ENCODE = 32;

/** The same for workerd, where a call to TextEncoder costs more than in Node and Bun. */
const MEDIUM_TO_ENCODE = 96;

/** Room for the most units that `SHORT_TO_DECODE` allows. */
const units = /* @__PURE__ */ new Uint16Array(scratch);

/** A fast path for `decodeString`. Returns undefined for long text or invalid UTF-8. Gain: 1.15 on Orders decode. */
export function decodeShort(source: Uint8Array, start: number, end: number): string | undefined {
  if (end - start > SHORT_TO_DECODE) return undefined;
  // A local is faster in the loop than the module's variable.
  const localUnits = units;
  let count = 0;
  for (let at = start; at < end; ) {
    let code = source[at++];
    if (code > 0x7f) {
      // UTF-8 forbids a character with a byte missing, or with more bytes than it needs, and the surrogates.
      if (code < 0xc2 || at === end || !isContinuation(source[at])) return undefined;
      const first = code;
      code = ((first & 0x1f) << 6) | (source[at++] & 0x3f);
      if (first >= 0xe0) {
        if (at === end || !isContinuation(source[at])) return undefined;
        code = (code << 6) | (source[at++] & 0x3f);
        if (first >= 0xf0) {
          if (first > 0xf4 || at === end || !isContinuation(source[at])) return undefined;
          code = (((code & 0x7fff) << 6) | (source[at++] & 0x3f)) - 0x10000;
          // This refuses all below U+10000 and above U+10FFFF.
          if (code >>> 20 !== 0) return undefined;
          localUnits[count++] = 0xd800 | (code >> 10);
          code = 0xdc00 | (code & 0x3ff);
        } else if (code < 0x800 || isSurrogate(code)) {
          return undefined;
        }
      }
    }
    localUnits[count++] = code;
  }
  return textOfUnits(count);
}

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

function isSurrogate(code: number): boolean {
  return (code & 0xf800) === 0xd800;
}

function textOfUnits(count: number): string {
  // Up to a dozen units, joining them costs less than a native call.
  if (nodeText !== undefined && count > 12) return nodeText.ucs2Slice.call(scratchBytes, 0, count * 2);
  let text = "";
  let at = 0;
  for (; at + 4 <= count; at += 4) text += String.fromCharCode(units[at], units[at + 1], units[at + 2], units[at + 3]);
  for (; at < count; at++) text += String.fromCharCode(units[at]);
  return text;
}

/**
 * A fast path for `encodeString`, which needs room for three bytes for each unit. Returns -1 if the text is too long or
 * has a surrogate. Gain: 1.9 on Events encode.
 */
export function encodeShort(text: string, buffer: Uint8Array, start: number): number {
  return text.length > SHORT_TO_ENCODE ? -1 : encodeByHand(text, buffer, start);
}

/**
 * `encodeShort` for a caller that can widen the length. It takes longer text where there is no `Buffer`.
 * Gain: 1.1 on Events encode on workerd.
 */
export function encodeMedium(text: string, buffer: Uint8Array, start: number): number {
  const { length } = text;
  if (length > SHORT_TO_ENCODE && (length > MEDIUM_TO_ENCODE || globalThis.Buffer)) return -1;
  return encodeByHand(text, buffer, start);
}

function encodeByHand(text: string, buffer: Uint8Array, start: number): number {
  const { length } = text;
  for (let index = 0; index < length; index++) {
    // V8 has many classes of string: sliced, joined, interned, and each with one byte or two for a unit. Once
    // `text.charCodeAt` has seen enough of them, it looks the method up again for each character. Taking it from a
    // literal avoids that, and a variable does not. Gain: 2.0 on Descriptors encode on workerd, after such strings.
    const code = "".charCodeAt.call(text, index);
    if (code > 0x7f) return encodeBeyondAscii(text, buffer, start);
    buffer[start + index] = code;
  }
  return start + length;
}

/** This is a function of its own so that the ASCII loop stays small enough to be inlined. */
function encodeBeyondAscii(text: string, buffer: Uint8Array, start: number): number {
  let at = start;
  for (let index = 0; index < text.length; index++) {
    const code = "".charCodeAt.call(text, index);
    if (code < 0x80) {
      buffer[at++] = code;
    } else {
      if (code < 0x800) {
        buffer[at++] = 0xc0 | (code >> 6);
      } else {
        if (isSurrogate(code)) return -1;
        buffer[at++] = 0xe0 | (code >> 12);
        buffer[at++] = 0x80 | ((code >> 6) & 0x3f);
      }
      buffer[at++] = 0x80 | (code & 0x3f);
    }
  }
  return at;
}
