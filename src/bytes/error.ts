export type BytesErrorCode = "not-bytes" | "invalid-hex" | "invalid-base64" | "invalid-base58" | "too-long";

/** The input is not bytes, or not the text form of bytes that was asked for. */
export class BytesError extends Error {
  override readonly name = "BytesError";

  constructor(
    readonly code: BytesErrorCode,
    message: string,
  ) {
    super(message);
  }
}
