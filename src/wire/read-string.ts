// A string is a length and then UTF-8, where a character's first byte says how many bytes it has.
//
//   68         0 1101000                         "h"
//   c3 a9      110 00011, 10 101001              "é"
//   e5 b1 b1   1110 0101, 10 110001, 10 110001   "山"
import { decodeUtf8 } from "../bytes/utf8.ts";
import { type Input, malformed } from "./input.ts";
import { readLength } from "./read-varint.ts";

/** Up to here, building a string by hand costs less than a call to TextDecoder. */
const SHORT_STRING = 64;

/** A scratch array for each length of short string, so that reading one allocates only the string. */
const codeLists = /* @__PURE__ */ new Array<number[]>(SHORT_STRING + 1);

export function readString(input: Input): string {
  const end = readLength(input);
  const { source, offset } = input;
  const text =
    (end - offset <= SHORT_STRING ? readShort(source, offset, end) : undefined) ??
    decodeUtf8(source.subarray(offset, end));
  if (text === undefined) throw malformed(input, "invalid-utf8", "expected a string, found invalid UTF-8", offset);
  input.offset = end;
  return text;
}

function readShort(source: Uint8Array, start: number, end: number): string | undefined {
  const size = end - start;
  codeLists[size] ??= Array.from({ length: size }, () => 0);
  const codes = codeLists[size];
  for (let index = 0; index < size; index++) {
    const byte = source[start + index];
    if (byte > 0x7f) return readBeyondAscii(source, start + index, end, codes, index);
    codes[index] = byte;
  }
  return String.fromCharCode.apply(null, codes);
}

/** Goes on after `ascii` characters. Leaves four-byte characters, and all that is invalid, to TextDecoder. */
function readBeyondAscii(
  source: Uint8Array,
  start: number,
  end: number,
  codes: number[],
  ascii: number,
): string | undefined {
  let count = ascii;
  for (let offset = start; offset < end; ) {
    let code = source[offset++];
    if (code > 0x7f) {
      const wide = code >= 0xe0;
      const last = offset + (wide ? 2 : 1);
      if (code < 0xc0 || code >= 0xf0 || last > end) return undefined;
      for (code &= 0x1f; offset < last; offset++) {
        if (source[offset] >> 6 !== 0b10) return undefined;
        code = (code << 6) | (source[offset] & 0x3f);
      }
      // A character must have its shortest form, and must not be a surrogate.
      if (code < (wide ? 0x800 : 0x80) || (code >= 0xd800 && code <= 0xdfff)) return undefined;
    }
    codes[count++] = code;
  }
  return String.fromCharCode.apply(null, codes.slice(0, count));
}
