import { describe, kindOf } from "../support/describe.ts";
import { BytesError } from "./error.ts";

/** Any `ArrayBuffer` or view of one, from any realm, at any offset. */
export type ByteInput = ArrayBufferLike | ArrayBufferView;

/** Bytes that `fetch` and WebCrypto take without a cast. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** A plain `Uint8Array` over the same memory, or undefined if the value is not bytes. */
export function viewOf(input: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(input)) {
    if (input.constructor === Uint8Array) return input as Uint8Array;
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  return kindOf(input).endsWith("ArrayBuffer") ? new Uint8Array(input as ArrayBuffer) : undefined;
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
