import { BarewireError } from "../support/error.ts";

/** The values of `IntentError.code`. */
export type IntentErrorCode =
  | "invalid-amount"
  | "invalid-currency"
  | "invalid-address"
  | "invalid-fees"
  | "invalid-nonce"
  | "invalid-domain"
  | "invalid-url"
  | "invalid-key"
  | "invalid-option"
  /** The server answered with a result other than OK. */
  | "refused"
  /** A webhook's token or its claims are malformed. */
  | "invalid-token"
  | "invalid-signature"
  /** The webhook is genuine, but does not match `expect`. */
  | "mismatch";

/** Thrown for input that the Code API does not allow, a result other than OK, or a bad webhook. */
export class IntentError extends BarewireError<IntentErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "IntentError";
  }

  override readonly name = "IntentError";

  /** @param result With the code "refused", the result's name, such as "ALREADY_REGISTERED". */
  constructor(
    code: IntentErrorCode,
    message: string,
    readonly result?: string,
  ) {
    super(code, message);
  }
}

export function invalidInput(problem: string): IntentError {
  return new IntentError("invalid-option", problem);
}
