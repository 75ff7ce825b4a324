// A string is a LEN value that holds UTF-8. The platform's TextDecoder and TextEncoder do the converting.
//
//   03 68 c3 a9   three bytes: "h", and then two for "é"

import { type Output, reserve, viewOfBuffer } from "../bytes/output.ts";
import { decodeUtf8, decodeUtf8Leniently, utf8Encoder } from "../bytes/utf8.ts";
import type { Bytes } from "../bytes/view.ts";
import { invalidValue } from "./error.ts";
import { decodeShort, encodeShort } from "./fast/short-utf8.ts";
import { viewAt } from "./fast/source-cache.ts";
import { decodeStringFast } from "./fast/string.ts";
import { type Input, malformed } from "./input.ts";
import { endLength, readValueEnd } from "./length.ts";

/** The text of the bytes from `start` to `end`. Invalid UTF-8 is refused, or if `lenient`, read as U+FFFD. */
export function decodeString(input: Input, start: number, end: number, lenient: boolean): string {
  const bytes = viewAt(input, start, end);
  const text = lenient ? decodeUtf8Leniently(bytes) : decodeUtf8(bytes);
  if (text === undefined) throw malformed(input, "invalid-utf8", "expected a string, found invalid UTF-8", start);
  return text;
}

/** The same text, by a fast path if there is one for these bytes. */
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

/** Puts the text's UTF-8 at `start`, and returns where it ends. Half of a surrogate pair is written as U+FFFD. */
export function encodeString(text: string, buffer: Bytes, start: number): number {
  return start + utf8Encoder.encodeInto(text, viewOfBuffer(buffer, start, buffer.length)).written;
}

/** Writes a length and the text. The length counts bytes, so it is known only once the text is written. */
export function writeString(output: Output, text: unknown): void {
  if (typeof text !== "string") throw invalidValue("a string", text);
  // Leave one byte for the length, as `beginLength` does. `text.length` counts UTF-16 units, of up to three bytes each.
  const start = output.length + 1;
  const buffer = reserve(output, 1 + text.length * 3);
  const shortEnd = encodeShort(text, buffer, start);
  output.length = shortEnd >= 0 ? shortEnd : encodeString(text, buffer, start);
  endLength(output, start);
}

/** For the tools that show bytes: the text of any part of them, with U+FFFD for what is not UTF-8. */
export function textBetween(source: Uint8Array, start: number, end: number): string {
  return decodeShort(source, start, end) ?? decodeUtf8Leniently(source.subarray(start, end));
}
