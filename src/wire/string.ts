// A string is a LEN value that holds UTF-8.
//
//   03 68 c3 a9   three bytes: "h", and then two for "é"
//
// The plain way is one call to TextDecoder or TextEncoder. Each call has a high fixed cost, so short strings have fast paths.
import { nodeText } from "../bytes/node-text.ts";
import { type Output, reserve, viewOfBuffer } from "../bytes/output.ts";
import { decodeUtf8, decodeUtf8Leniently, utf8Encoder } from "../bytes/utf8.ts";
import { invalidValue } from "./error.ts";
import { decodeShort, encodeShort } from "./fast/short-utf8.ts";
import { type Input, malformed, type SourceCache, viewAt } from "./input.ts";
import { endLength, readValueEnd } from "./length.ts";
import { writeVarint32 } from "./varint.ts";

// Reading

/** How much of a long source `sliceAscii` decodes at once. It is small, as a slice may keep all of it in memory. */
const WINDOW_BYTES = 1024;

/** `lenient` reads invalid UTF-8 as U+FFFD instead of refusing it. */
export function readString(input: Input, lenient = false): string {
  const end = readValueEnd(input);
  const start = input.offset;
  input.offset = end;
  return stringAt(input, start, end, lenient);
}

/** The string whose length has been read. */
export function stringAt(input: Input, start: number, end: number, lenient: boolean): string {
  const { source, cache } = input;
  const size = end - start;
  if (size <= WINDOW_BYTES && isAscii(source, cache?.words, start, end)) {
    const isLongSource = cache?.words !== undefined;
    if (isLongSource) return sliceAscii(input, cache, start, end);
    // Up to eight bytes, `decodeShort` costs less than a native call.
    if (nodeText !== undefined && size > 8) return nodeText.latin1Slice.call(source, start, end);
  }
  const text =
    decodeShort(source, start, end) ?? (lenient ? decodeUtf8Leniently : decodeUtf8)(viewAt(input, start, end));
  if (text === undefined) throw malformed(input, "invalid-utf8", "expected a string, found invalid UTF-8", start);
  return text;
}

/** The text of some bytes with no length before them, with U+FFFD for each part that is not UTF-8. */
export function textBetween(source: Uint8Array, start: number, end: number): string {
  return decodeShort(source, start, end) ?? decodeUtf8Leniently(source.subarray(start, end));
}

function isAscii(source: Uint8Array, words: DataView | undefined, start: number, end: number): boolean {
  let bits = 0;
  if (words !== undefined && end - start >= 4) {
    // Four bytes at a time. The last four may overlap those before.
    bits = words.getInt32(start, true) | words.getInt32(end - 4, true);
    for (let at = start + 4; at < end - 4; at += 4) bits |= words.getInt32(at, true);
  } else {
    for (let at = start; at < end; at++) bits |= source[at];
  }
  return (bits & 0x80808080) === 0;
}

const windowWords = /* @__PURE__ */ new Int32Array(WINDOW_BYTES / 4);
const windowBytes = /* @__PURE__ */ new Uint8Array(windowWords.buffer);

/** Decodes a window of the source at once, tags and numbers too, and slices each string that lies in it from that text. */
function sliceAscii(input: Input, cache: SourceCache, start: number, end: number): string {
  if (start < cache.textStart || end > cache.textStart + cache.text.length) {
    cache.text = decodeWindow(input, start, Math.min(start + WINDOW_BYTES, input.source.length));
    cache.textStart = start;
  }
  return cache.text.slice(start - cache.textStart, end - cache.textStart);
}

/** Gives one character for each byte, so that offsets in the text equal offsets in the bytes. Only ASCII comes out right. */
function decodeWindow(input: Input, start: number, end: number): string {
  if (nodeText) return nodeText.latin1Slice.call(input.source, start, end);
  windowBytes.set(viewAt(input, start, end));
  // With its top bit cleared, each byte is one character of UTF-8.
  for (let index = (end - start - 1) >> 2; index >= 0; index--) windowWords[index] &= 0x7f7f7f7f;
  return decodeUtf8Leniently(windowBytes);
}

// Writing

export function writeString(output: Output, text: unknown): void {
  if (typeof text !== "string") throw invalidValue("a string", text);
  // One byte for the length, as in `beginLength`, and at most three for each UTF-16 unit.
  const start = output.length + 1;
  const buffer = reserve(output, 1 + text.length * 3);
  let end = encodeShort(text, buffer, start);
  // TextEncoder writes a lone surrogate as U+FFFD.
  if (end < 0) end = start + utf8Encoder.encodeInto(text, viewOfBuffer(buffer, start, buffer.length)).written;
  output.length = end;
  endLength(output, start);
}

/** A fast path for a tag and then `writeString`: mostly, the tag and the length have one byte each. */
export function writeStringField(output: Output, tag: number, text: string): void {
  const { buffer, length } = output;
  const start = length + 2;
  const fits = tag >>> 7 === 0 && start + text.length * 3 <= buffer.length;
  const end = fits ? encodeShort(text, buffer, start) : -1;
  if (end < 0) {
    writeVarint32(output, tag);
    writeString(output, text);
  } else {
    buffer[length] = tag;
    buffer[length + 1] = end - start;
    output.length = end;
  }
}
