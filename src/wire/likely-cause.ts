// Guesses why bytes are not a valid message, from the mistakes that people really make.
import { decodeUtf8 } from "../bytes/utf8.ts";
import { bodyLength, COMPRESSED, FRAME_HEADER_BYTES } from "./frames.ts";

/** `offset` is where reading stopped, and `isAtTag` says that a tag was expected there. */
export function likelyCause(bytes: Uint8Array, offset: number, isAtTag: boolean): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 256));
  if (head.startsWith("\x1f\x8b")) return "the input is gzip data";
  if (startsWithFrame(bytes)) return "the input is still in a gRPC frame";
  if (isAtTag && bytes.subarray(offset).every((byte) => byte === 0)) {
    return "zero padding, as when a view's whole buffer is sent";
  }
  if (/^[\da-f]{2}[\da-f\s]*$/i.test(head)) return "the input is hex text";
  if (/^[\w+/-]{4}[\w+/=\r\n-]*$/.test(head)) return "the input is base64 text";
  // Such as `<!doctype html>` or `{ "error": ... }`.
  if (/^\s*(<[!?a-z]|\{\s*")[\s -~]*$/i.test(head)) return "the input is HTML or JSON text";
  if (wasDecodedAsText(bytes, offset)) return "the bytes were decoded as text";
  if (offset >= bytes.length - 1 && bytes.at(-1) === 0x0a) return "a trailing newline";
  return undefined;
}

/** Whether a flag of 0 or 1 and a length that fits come first. Five zeros count only alone, as they may be padding. */
function startsWithFrame(bytes: Uint8Array): boolean {
  const length = bodyLength(bytes, 0);
  const room = bytes.length - FRAME_HEADER_BYTES;
  return bytes[0] <= COMPRESSED && length <= room && (length > 0 || room === 0);
}

/**
 * Whether all is UTF-8, with a U+FFFD where no string could hold one: across the fault, after a length too short for
 * it, or before a byte that is neither text nor a tag.
 */
function wasDecodedAsText(bytes: Uint8Array, offset: number): boolean {
  for (let at = 0; at <= offset; at++) {
    const isReplacement = bytes[at] === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
    if (isReplacement && (at + 3 > offset || bytes[at - 1] < 3 || (at + 3 < offset && bytes[at + 3] < 8))) {
      return decodeUtf8(bytes) !== undefined;
    }
  }
  return false;
}
