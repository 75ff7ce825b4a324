import type { Bytes } from "./view.ts";

/** A buffer that grows, and how much of it is written. */
export interface Output {
  buffer: Bytes;
  length: number;
}

/** A larger buffer is not kept for reuse, so one huge message does not hold on to its memory. */
const MAX_SPARE_BYTES = 4_194_304;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

// Allocating a buffer costs more than encoding a small message, so a finished output leaves its buffer for the next
// one. Gain: 2.4 on Payment encode.
let spare: Bytes = NO_BYTES;
/** `spare.buffer`, which is a slow getter. */
let spareMemory = /* @__PURE__ */ new ArrayBuffer(0);
let isSpareTaken = false;

/** The spare buffer, for a new output. It may be empty. */
export function takeBuffer(): Bytes {
  if (isSpareTaken) return NO_BYTES;
  isSpareTaken = true;
  return spare;
}

/** A fast path for `buffer.subarray`, for the spare buffer. Gain: 1.07 on Payment, with `encodeInto`. */
export function viewOfBuffer(buffer: Bytes, start: number, end: number): Bytes {
  return buffer === spare ? new Uint8Array(spareMemory, start, end - start) : buffer.subarray(start, end);
}

/** Copies out what was written and leaves the output empty. */
export function finishOutput(output: Output): Bytes {
  // Unlike `slice`, this does not zero the memory before it fills it.
  const bytes = new Uint8Array(viewOfBuffer(output.buffer, 0, output.length));
  releaseOutput(output);
  return bytes;
}

/** Empties the output, and passes its buffer on. */
export function releaseOutput(output: Output): void {
  const { buffer } = output;
  // A spare buffer that is still in use is replaced too, as its output may never be released.
  if (buffer !== spare && buffer.length <= MAX_SPARE_BYTES && (isSpareTaken || buffer.length > spare.length)) {
    spare = buffer;
    spareMemory = buffer.buffer;
  }
  if (buffer === spare) isSpareTaken = false;
  output.buffer = NO_BYTES;
  output.length = 0;
}

/** Takes the output's buffer out of reuse, and wipes what earlier outputs left in it. It must not be released later. */
export function keepBuffer({ buffer, length }: Output): Bytes {
  if (buffer === spare) {
    spare = NO_BYTES;
    spareMemory = NO_BYTES.buffer;
  }
  return buffer.fill(0, length);
}

/** Makes room for `size` more bytes. Returns the buffer, which may be a new one. */
export function reserve(output: Output, size: number): Bytes {
  return output.length + size > output.buffer.length ? grow(output, size) : output.buffer;
}

function grow(output: Output, size: number): Bytes {
  const buffer = new Uint8Array(Math.max(output.length + size + 64, output.buffer.length * 2));
  // An empty writer may have lost its buffer to `postMessage`.
  if (output.length > 0) buffer.set(output.buffer.subarray(0, output.length));
  output.buffer = buffer;
  return buffer;
}

export function writeRaw(output: Output, bytes: Uint8Array): void {
  reserve(output, bytes.length).set(bytes, output.length);
  output.length += bytes.length;
}
