// A call to TextDecoder has a high fixed cost, which most strings are too short to repay. These avoid the call.
import { nodeText } from "../../bytes/node-text.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import type { Input } from "../input.ts";
import { scratch, scratchBytes, WINDOW_BYTES } from "./scratch.ts";
import { decodeShort } from "./short-utf8.ts";
import { type SourceCache, viewAt } from "./source-cache.ts";

/** A fast path for `decodeString`. Returns undefined for a long string, and for invalid UTF-8. */
export function decodeStringFast(input: Input, start: number, end: number): string | undefined {
  const { source, cache } = input;
  const size = end - start;
  if (size <= WINDOW_BYTES && isAscii(source, cache?.words, start, end)) {
    if (cache?.words !== undefined) return sliceAscii(input, cache, start, end);
    // Up to eight bytes, `decodeShort` costs less than a native call.
    if (nodeText !== undefined && size > 8) return nodeText.latin1Slice.call(source, start, end);
  }
  return decodeShort(source, start, end);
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

const windowWords = /* @__PURE__ */ new Int32Array(scratch);

/**
 * Decodes a window of the source at once, tags and numbers too, and slices each string that lies in it from that text.
 * Gain: 1.5 on Descriptors decode.
 */
function sliceAscii(input: Input, cache: SourceCache, start: number, end: number): string {
  if (start < cache.textStart || end > cache.textStart + cache.text.length) {
    cache.text = decodeWindow(input, start, Math.min(start + WINDOW_BYTES, input.source.length));
    cache.textStart = start;
  }
  return cache.text.slice(start - cache.textStart, end - cache.textStart);
}

/** Gives one character for each byte, so that the text and the bytes share offsets. Only ASCII comes out right. */
function decodeWindow(input: Input, start: number, end: number): string {
  if (nodeText) return nodeText.latin1Slice.call(input.source, start, end);
  scratchBytes.set(viewAt(input, start, end));
  // With its top bit cleared, each byte is one character of UTF-8.
  for (let index = (end - start - 1) >> 2; index >= 0; index--) windowWords[index] &= 0x7f7f7f7f;
  return decodeUtf8Leniently(scratchBytes);
}
