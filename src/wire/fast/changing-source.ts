// A `Reader`'s caller may change the bytes between two calls, and the window of text in string.ts would then be stale.
// So the window's bytes are copied, and a string is sliced from the window only if it still matches that copy.
import type { Input } from "../input.ts";
import { WINDOW_BYTES } from "./scratch.ts";
import { decodeShort } from "./short-utf8.ts";
import { type SourceCache, viewAt } from "./source-cache.ts";
import { decodeStringFast } from "./string.ts";

const copiedMemory = /* @__PURE__ */ new ArrayBuffer(WINDOW_BYTES);
const copiedBytes = /* @__PURE__ */ new Uint8Array(copiedMemory);
const copiedWords = /* @__PURE__ */ new DataView(copiedMemory);
/** The text of `copiedBytes`. All readers share the two, as any bytes that match have this text. */
let copiedText = "";

/** `decodeStringFast`, for a source that may have changed since the last call. */
export function decodeChangingString(input: Input, cache: SourceCache, start: number, end: number): string | undefined {
  const { words, textStart } = cache;
  if (words === undefined) return decodeStringFast(input, start, end);
  if (end - start < 4) return decodeShort(input.source, start, end);
  if (start >= textStart && end <= textStart + copiedText.length) {
    // A local is faster in the loop than the module's variable.
    const copy = copiedWords;
    // Four bytes at a time. The last four may overlap those before.
    let bits = words.getInt32(end - 4, true);
    let changes = bits ^ copy.getInt32(end - 4 - textStart, true);
    for (let at = start; at < end - 4; at += 4) {
      const word = words.getInt32(at, true);
      bits |= word;
      changes |= word ^ copy.getInt32(at - textStart, true);
    }
    if ((bits & 0x80808080) !== 0) return decodeShort(input.source, start, end);
    if (changes === 0) return copiedText.slice(start - textStart, end - textStart);
  }
  cache.text = "";
  const text = decodeStringFast(input, start, end);
  if (cache.text !== "") {
    // Without Node's Buffer, the text at the end of a source is longer than its bytes.
    copiedText = cache.text.slice(0, input.source.length - start);
    copiedBytes.set(viewAt(input, start, start + copiedText.length));
  }
  return text;
}
