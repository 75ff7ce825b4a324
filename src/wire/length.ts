// A LEN value is a varint length and then that many bytes. Only the schema says what they are: a string, plain bytes,
// a nested message or a packed run.
//
//   03 08 96 01   three bytes, which may be the message { 1: 150 }

import { type Output, reserve, writeRaw } from "../bytes/output.ts";
import { viewOf } from "../bytes/view.ts";
import { invalidValue } from "./error.ts";
import { viewAt } from "./fast/source-cache.ts";
import { type Input, truncated } from "./input.ts";
import { putVarint32, readVarint32, varintNumber, writeVarint32 } from "./varint.ts";

/** Reads a length, and checks that this many bytes follow. */
export function readLength(input: Input): number {
  const start = input.offset;
  let length = readVarint32(input);
  // Five bytes or more may not fit 32 bits. They are read again in full, so that 2^32 + 1 cannot pass for 1.
  if (input.offset - start > 4) length = varintNumber(input.source, start, input.offset);
  if (length > input.end - input.offset) throw truncated(input, length, start);
  // `>>> 0` changes no value here. It is for speed: JavaScript engines then hold an integer, and not a float.
  return length >>> 0;
}

/** Reads a length. The value's bytes then start at `input.offset`, and this returns where they end. */
export function readValueEnd(input: Input): number {
  // Most lengths have one byte, so the `if` is a fast path for `readLength`. For its gain, see `readVarint32`.
  const start = input.offset;
  if (start < input.end) {
    const byte = input.source[start];
    if (byte < 0x80 && start + 1 + byte <= input.end) {
      input.offset = start + 1;
      return start + 1 + byte;
    }
  }
  const length = readLength(input);
  return input.offset + length;
}

/** Reads a length and its bytes. `viewAt` is a fast path for `subarray`, so the result is not a copy. */
export function readBytes(input: Input): Uint8Array {
  const end = readValueEnd(input);
  const start = input.offset;
  input.offset = end;
  return viewAt(input, start, end);
}

/** Writes a length and its bytes. The value may be an `ArrayBuffer` or any view of one. */
export function writeBytes(output: Output, value: unknown): void {
  // `viewOf` converts to a Uint8Array. It also refuses one that looks empty because `postMessage` took its memory.
  const bytes = ArrayBuffer.isView(value) && value instanceof Uint8Array && value.length > 0 ? value : viewOf(value);
  if (bytes === undefined) throw invalidValue("bytes", value);
  writeVarint32(output, bytes.length);
  writeRaw(output, bytes);
}

/** Leaves one byte for a length that is not known yet. Returns where the bytes start, to be given to `endLength`. */
export function beginLength(output: Output): number {
  reserve(output, 1);
  return ++output.length;
}

/** Fills in the length of what was written since `start`. The one byte is enough up to 127. */
export function endLength(output: Output, start: number): void {
  const size = output.length - start;
  if (size < 0x80) output.buffer[start - 1] = size;
  else widenLength(output, start, size);
}

/** Moves the bytes toward the end to make room for a length of more than one byte, and writes that length. */
export function widenLength(output: Output, start: number, size: number): void {
  // `clz32` counts leading zero bits. Bits 0 to 6 fit the byte that is there, bits 7 to 13 need one more, and so on.
  const highestBit = 31 - Math.clz32(size);
  const extraBytes = (highestBit / 7) | 0;
  const buffer = reserve(output, extraBytes);
  buffer.copyWithin(start + extraBytes, start, output.length);
  putVarint32(buffer, start - 1, size);
  output.length += extraBytes;
}
