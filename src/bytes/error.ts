import { BarewireError } from "../support/error.ts";

export type BytesErrorCode =
  "not-bytes" | "invalid-hex" | "invalid-base64" | "invalid-base58" | "too-long" | "invalid-option";

/** The input is not bytes, or not the text form of bytes that was asked for. */
export class BytesError extends BarewireError<BytesErrorCode> {
  override readonly name = "BytesError";
}

export function invalidOption(problem: string): BytesError {
  return new BytesError("invalid-option", problem);
}
