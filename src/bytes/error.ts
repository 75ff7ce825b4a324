import { BarewireError } from "../support/error.ts";

/** The values of `BytesError.code`. */
export type BytesErrorCode =
  "not-bytes" | "invalid-hex" | "invalid-base64" | "invalid-base58" | "too-long" | "invalid-option";

/** Thrown for an argument that is not bytes, and for invalid hex, base64 or base58. */
export class BytesError extends BarewireError<BytesErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "BytesError";
  }

  override readonly name = "BytesError";
}

export function invalidOption(problem: string): BytesError {
  return new BytesError("invalid-option", problem);
}
