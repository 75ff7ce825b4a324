// A string is a LEN value that holds UTF-8. TextDecoder and TextEncoder convert it from and to JavaScript's strings,
// which hold 16-bit units. An emoji takes two, and half of such a pair is written as U+FFFD, the replacement character.
//
//   03 68 c3 a9   three bytes: "h", and then two for "é"

import { type Output, reserve, viewOfBuffer } from "../bytes/output.ts";
import { decodeUtf8, decodeUtf8Leniently, putUtf8 } from "../bytes/utf8.ts";
import type { Bytes } from "../bytes/view.ts";
import { invalidValue } from "./error.ts";
import { decodeShort, encodeMedium } from "./fast/short-utf8.ts";
import { viewAt } from "./fast/source-cache.ts";
import { decodeStringFast } from "./fast/string.ts";
import { type Input, malformed } from "./input.ts";
import { endLength, readValueEnd } from "./length.ts";

/** The text from `start` to `end`. Invalid UTF-8 is refused or, if `lenient`, read as U+FFFD. */
export function decodeString(input: Input, start: number, end: number, lenient: boolean): string {
  const bytes = viewAt(input, start, end);
  const text = lenient ? decodeUtf8Leniently(bytes) : decodeUtf8(bytes);
  if (text === undefined) throw malformed(input, "invalid-utf8", "expected a string, found invalid UTF-8", start);
  return text;
}

/** Puts the text's UTF-8 at `start`, and returns where it ends. `viewOfBuffer` is a fast path for `subarray`. */
export function encodeString(text: string, buffer: Bytes, start: number): number {
  // The room is only what the text can need, as Node 20 writes nothing into 2 GiB or more.
  return start + putUtf8(text, viewOfBuffer(buffer, start, start + text.length * 3));
}

/** `decodeString`, after trying its fast path, which returns undefined for the bytes that it does not handle. */
export function stringAt(input: Input, start: number, end: number, lenient: boolean): string {
  return decodeStringFast(input, start, end) ?? decodeString(input, start, end, lenient);
}

/** Reads a length, and then that many bytes as text. */
export function readString(input: Input, lenient = false): string {
  const end = readValueEnd(input);
  const start = input.offset;
  input.offset = end;
  return stringAt(input, start, end, lenient);
}

/** Writes a length and the text. The length counts bytes, so it is known only once the text is written. */
export function writeString(output: Output, text: unknown): void {
  if (typeof text !== "string") throw invalidValue("a string", text);
  // Leave one byte for the length, as `beginLength` does. Each 16-bit unit of the text takes up to three bytes.
  const start = output.length + 1;
  const buffer = reserve(output, 1 + text.length * 3);
  // `encodeMedium` is a fast path for `encodeString`, and returns -1 for the text that it does not handle.
  const shortEnd = encodeMedium(text, buffer, start);
  output.length = shortEnd >= 0 ? shortEnd : encodeString(text, buffer, start);
  endLength(output, start);
}

/** A lenient `decodeString` for the tools that show bytes, which have no `Input`. `decodeShort` is its fast path. */
export function textBetween(source: Uint8Array, start: number, end: number): string {
  return decodeShort(source, start, end) ?? decodeUtf8Leniently(source.subarray(start, end));
}
