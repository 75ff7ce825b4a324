import { utf8Encoder } from "../bytes/utf8.ts";
import { invalidValue, type Output, reserve } from "./output.ts";
import { beginLength, endLength } from "./write-varint.ts";

/** Up to here, encoding a string by hand costs less than a call to TextEncoder. */
const SHORT_STRING = 48;

export function writeString(output: Output, text: unknown): void {
  if (typeof text !== "string") throw invalidValue("a string", text);
  const start = beginLength(output);
  const { length } = text;
  // One UTF-16 unit is at most three bytes.
  const buffer = reserve(output, length * 3);
  const end = length <= SHORT_STRING ? putShort(buffer, start, text, length) : -1;
  output.length = end >= 0 ? end : start + utf8Encoder.encodeInto(text, buffer.subarray(start)).written;
  endLength(output, start);
}

/** Returns where the text ends, or -1 at a surrogate. TextEncoder joins pairs, and writes a lone one as U+FFFD. */
function putShort(buffer: Uint8Array, start: number, text: string, length: number): number {
  let offset = start;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x80) {
      buffer[offset++] = code;
      continue;
    }
    if (code >= 0xd800 && code <= 0xdfff) return -1;
    if (code < 0x800) {
      buffer[offset++] = 0xc0 | (code >> 6);
    } else {
      buffer[offset++] = 0xe0 | (code >> 12);
      buffer[offset++] = 0x80 | ((code >> 6) & 0x3f);
    }
    buffer[offset++] = 0x80 | (code & 0x3f);
  }
  return offset;
}
