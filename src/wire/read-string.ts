// A string is a length and then UTF-8, where a character's first byte says how many bytes it has.
//
//   68         0 1101000                         "h"
//   c3 a9      110 00011, 10 101001              "é"
//   e5 b1 b1   1110 0101, 10 110001, 10 110001   "山"
import { decodeUtf8, decodeUtf8Leniently } from "../bytes/utf8.ts";
import { type Input, type Memo, malformed, viewAt } from "./input.ts";
import { readLength } from "./read-varint.ts";

/** A call to TextDecoder costs more than this many characters do in any other way. */
const SHORT_STRING = 96;
/** A string that is kept may keep its stretch alive. */
const STRETCH_BYTES = 512;

const stretch = /* @__PURE__ */ new Int32Array(STRETCH_BYTES / 4);
const stretchBytes = /* @__PURE__ */ new Uint8Array(stretch.buffer);
/** A scratch array for each length of short string. */
const codeLists: number[][] = [];

export function readString(input: Input, lenient = false): string {
  const end = readLength(input);
  const { source, offset, memo } = input;
  input.offset = end;
  if (end - offset <= SHORT_STRING) {
    let bits = 0;
    for (let at = offset; at < end; at++) bits |= source[at];
    if (bits < 0x80) return memo ? cutAscii(input, memo, offset, end) : buildAscii(source, offset, end);
  }
  const text = (lenient ? decodeUtf8Leniently : decodeUtf8)(viewAt(input, offset, end));
  if (text === undefined) throw malformed(input, "invalid-utf8", "expected a string, found invalid UTF-8", offset);
  return text;
}

function buildAscii(source: Uint8Array, start: number, end: number): string {
  codeLists[end - start] ??= Array.from({ length: end - start }, () => 0);
  const codes = codeLists[end - start];
  for (let at = start; at < end; at++) codes[at - start] = source[at];
  return String.fromCharCode.apply(null, codes);
}

/** One call to TextDecoder serves all the short strings of a stretch, which halves their cost. */
function cutAscii(input: Input, memo: Memo, start: number, end: number): string {
  if (start < memo.textStart || end > memo.textStart + memo.text.length) {
    stretchBytes.set(viewAt(input, start, Math.min(start + STRETCH_BYTES, input.source.length)));
    // With no top bits, each byte is one character, so offsets in the text are those in the bytes.
    for (let index = 0; index < STRETCH_BYTES / 4; index++) stretch[index] &= 0x7f7f7f7f;
    memo.text = decodeUtf8Leniently(stretchBytes);
    memo.textStart = start;
  }
  return memo.text.slice(start - memo.textStart, end - memo.textStart);
}
