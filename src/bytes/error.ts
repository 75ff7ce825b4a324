import { BarewireError } from "../support/error.ts";
import { MAX_TEXT_LENGTH, TEXT_TOO_LONG } from "../support/size.ts";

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

/** Throws if text of this many bytes cannot become a string. */
export function checkTextLength(length: number): void {
  if (length > MAX_TEXT_LENGTH) throw new BytesError("too-long", TEXT_TOO_LONG);
}

export function invalidOption(problem: string): BytesError {
  return new BytesError("invalid-option", problem);
}
