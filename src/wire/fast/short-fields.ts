// A tag and the start of its value in one step, as both mostly have one byte. Gain: 1.3 on Descriptors encode.
import type { Output } from "../../bytes/output.ts";
import { writeString } from "../string.ts";
import { writeVarint32 } from "../varint.ts";
import { encodeShort } from "./short-utf8.ts";

/** A fast path for `writeVarint32` of the tag and then of the value. */
export function writeVarintField(output: Output, tag: number, value: number): void {
  const { buffer, length } = output;
  if ((tag | value) >>> 7 === 0 && length + 2 <= buffer.length) {
    buffer[length] = tag;
    buffer[length + 1] = value;
    output.length = length + 2;
  } else {
    writeVarint32(output, tag);
    writeVarint32(output, value);
  }
}

/** A fast path for `writeVarint32` of the tag and then `beginLength`. */
export function beginLengthField(output: Output, tag: number): number {
  writeVarintField(output, tag, 0);
  return output.length;
}

/** A fast path for `writeVarint32` of the tag and then `writeString`. */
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
