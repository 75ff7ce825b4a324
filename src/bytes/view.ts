import { describe, kindOf } from "../support/describe.ts";
import { BytesError } from "./error.ts";

/** Any `ArrayBuffer` or view of one, from any realm, at any offset. */
export type ByteInput = ArrayBufferLike | ArrayBufferView;

/** Bytes that `fetch` and WebCrypto take without a cast. */
export type Bytes = ReturnType<typeof Uint8Array.of>; // `Uint8Array<ArrayBuffer>`, which needs TypeScript 5.7.

/** A plain `Uint8Array` over the same memory, or undefined if the value is not bytes. */
export function viewOf(input: unknown): Uint8Array | undefined {
  const isView = ArrayBuffer.isView(input);
  // An array whose buffer was transferred has a length of 0, and must not pass for an empty message.
  if (isView && input.constructor === Uint8Array && (input as Uint8Array).length > 0) return input as Uint8Array;
  try {
    if (isView) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    const buffer = input as ArrayBuffer;
    return kindOf(input).endsWith("ArrayBuffer") ? new Uint8Array(buffer, 0, buffer.byteLength) : undefined;
  } catch {
    throw new BytesError("not-bytes", "expected bytes, found a buffer that is detached or behind a Proxy");
  }
}

export function toBytes(input: ByteInput): Uint8Array {
  const bytes = viewOf(input);
  if (!bytes) throw new BytesError("not-bytes", `expected bytes, found ${describe(input)}`);
  return bytes;
}

export function concatBytes(parts: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
