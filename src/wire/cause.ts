/** Guesses why bytes are no message, from the mistakes that people really make. `offset` is where reading stopped. */
export function likelyCause(bytes: Uint8Array, offset: number): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 256));
  const framed = ((bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4]) >>> 0;
  if (head.startsWith("\x1f\x8b")) return "it is gzip data";
  if (bytes[0] < 2 && framed + 5 <= bytes.length && (framed > 0 || bytes.length === 5)) {
    return "it is still in a gRPC frame";
  }
  if (offset < bytes.length && bytes.subarray(offset).every((byte) => byte === 0)) {
    return "zero padding follows it, as when a view's whole buffer is sent";
  }
  if (/^[\da-f]{2}[\da-f\s]*$/i.test(head)) return "it is hex text";
  if (/^[\w+/-]{4}[\w+/=\r\n-]*$/.test(head)) return "it is base64 text";
  if (/^\s*(<[!?a-z]|\{\s*")[\s -~]*$/i.test(head)) return "it is HTML or JSON text";
  if (offset >= bytes.length - 1 && bytes.at(-1) === 10) return "a trailing newline was added";
  return undefined;
}
