import { invalidValue, type Output, reserve } from "../bytes/output.ts";
import { utf8Encoder } from "../bytes/utf8.ts";
import { endLength } from "./write-varint.ts";

/** Up to here, copying ASCII by hand costs less than a call to TextEncoder. */
const SHORT_STRING = 32;

export function writeString(output: Output, text: unknown): void {
  if (typeof text !== "string") throw invalidValue("a string", text);
  const { length } = text;
  // One UTF-16 unit is at most three bytes.
  const buffer = reserve(output, length * 3 + 1);
  const start = output.length + 1;
  if (length <= SHORT_STRING) {
    let index = 0;
    for (; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f) break;
      buffer[start + index] = code;
    }
    if (index === length) {
      buffer[start - 1] = length;
      output.length = start + length;
      return;
    }
  }
  // TextEncoder writes a lone surrogate as U+FFFD.
  output.length = start + utf8Encoder.encodeInto(text, buffer.subarray(start)).written;
  endLength(output, start);
}
