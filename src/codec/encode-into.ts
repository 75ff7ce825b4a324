import { type Output, releaseOutput, viewOfBuffer } from "../bytes/output.ts";
import { type ByteInput, toBytes } from "../bytes/view.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { isUnwrapped } from "./base-codec.ts";
import { isCodec } from "./reflect.ts";
import type { AnyMessage, Codec, EncodeOptions } from "./types.ts";

/**
 * Encodes a message into an existing buffer, which avoids the allocation that `encode` makes. Returns the offset in
 * `target` at which the message ends. Throws a `WireError` if the message does not fit. After any error, `target` is
 * unchanged.
 * @example const end = encodeInto(Point, { x: 1 }, buffer); // the message is buffer.subarray(0, end)
 */
export function encodeInto<Init>(
  type: Codec<unknown, Init>,
  value: NoInfer<Init>,
  target: ByteInput,
  offset = 0,
  options?: EncodeOptions,
): number {
  const bytes = toBytes(target);
  if (!Number.isInteger(offset) || offset < 0 || offset > bytes.length) {
    throw invalidValue(`an offset from 0 to ${bytes.length}`, offset);
  }
  // The message is finished elsewhere first, as the value's bytes fields may be views of the target.
  // A wrapper, or a codec from another copy of the package, is asked for bytes of its own.
  const borrowsBuffer = isUnwrapped(type);
  const output = borrowsBuffer
    ? type.write(value as AnyMessage, options)
    : encodeWith(type as Codec, value as AnyMessage, options);
  const size = output.length;
  const room = bytes.length - offset;
  if (size <= room) bytes.set(viewOfBuffer(output.buffer, 0, size), offset);
  if (borrowsBuffer) releaseOutput(output);
  if (size > room) {
    throw new WireError("too-large", `the message needs ${size} bytes, and the target has room for ${room}`);
  }
  return offset + size;
}

function encodeWith(type: Codec, value: AnyMessage, options: EncodeOptions | undefined): Output {
  if (!isCodec(type)) throw invalidValue("a codec", type);
  const buffer = type.encode(value, options);
  return { buffer, length: buffer.length };
}
