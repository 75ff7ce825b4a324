// A LEN value is a varint length and then that many bytes. Only the schema says what they are: a string, plain bytes,
// a nested message or a packed run.
//
//   03 08 96 01   three bytes, which may be the message { 1: 150 }
import { type Output, reserve, writeRaw } from "../bytes/output.ts";
import { viewOf } from "../bytes/view.ts";
import { invalidValue } from "./error.ts";
import { type Input, truncated, viewAt } from "./input.ts";
import { putVarint32, readVarint32, varintNumber, writeVarint32, writeVarintField } from "./varint.ts";

// Reading

/** Reads a length, and checks that the bytes are there. They start at `input.offset`, and this returns where they end. */
export function readValueEnd(input: Input): number {
  // A fast path for `readAnyValueEnd`: most lengths have one byte.
  const start = input.offset;
  if (start < input.end) {
    const length = input.source[start];
    if (length < 0x80 && start + 1 + length <= input.end) {
      input.offset = start + 1;
      return start + 1 + length;
    }
  }
  return readAnyValueEnd(input);
}

function readAnyValueEnd(input: Input): number {
  const start = input.offset;
  let length = readVarint32(input);
  // Only a length of five bytes or more can have lost bits.
  if (input.offset - start > 4) length = varintNumber(input.source, start, input.offset);
  if (length > input.end - input.offset) throw truncated(input, length, start);
  // `varintNumber` gives a double. `>>> 0` makes it an integer again, which keeps every later offset one.
  return input.offset + (length >>> 0);
}

/** A view of the input, not a copy. */
export function readBytes(input: Input): Uint8Array {
  const end = readValueEnd(input);
  const start = input.offset;
  input.offset = end;
  return viewAt(input, start, end);
}

// Writing

export function writeBytes(output: Output, value: unknown): void {
  // A Node Buffer can be copied as it is, without a plain view. An empty array may be detached, so `viewOf` checks it.
  const bytes = ArrayBuffer.isView(value) && value instanceof Uint8Array && value.length > 0 ? value : viewOf(value);
  if (bytes === undefined) throw invalidValue("bytes", value);
  writeVarint32(output, bytes.length);
  writeRaw(output, bytes);
}

/**
 * A length comes before its bytes, but is often known only after they are written. This leaves one byte for it, which
 * is enough up to 127, and returns where the bytes start. Write them, and then call `endLength`.
 */
export function beginLength(output: Output): number {
  reserve(output, 1);
  return ++output.length;
}

/** A tag, and then `beginLength`. */
export function beginLengthField(output: Output, tag: number): number {
  writeVarintField(output, tag, 0);
  return output.length;
}

/** Fills in the length of what was written since `start`. */
export function endLength(output: Output, start: number): void {
  const size = output.length - start;
  if (size < 0x80) output.buffer[start - 1] = size;
  else widenLength(output, start, size);
}

/** Moves the bytes up, to make room for a length of more than one byte. */
export function widenLength(output: Output, start: number, size: number): void {
  // Bits 0 to 6 fit the byte that is there, bits 7 to 13 need one more, and so on.
  const highestBit = 31 - Math.clz32(size);
  const extraBytes = (highestBit / 7) | 0;
  const buffer = reserve(output, extraBytes);
  buffer.copyWithin(start + extraBytes, start, output.length);
  putVarint32(buffer, start - 1, size);
  output.length += extraBytes;
}
