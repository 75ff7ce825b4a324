import type { DeadlineErrors } from "../support/deadline.ts";
import { BarewireError, type ErrorFacts, timeoutFacts } from "../support/error.ts";

/** The values of `EnvelopeError.code`. */
export type EnvelopeErrorCode =
  /** The server answered with an ERROR envelope. */
  | "remote"
  /** An HTTP status other than 200, with no ERROR envelope. */
  | "http"
  /** The reply is not an envelope, or its body cannot be decoded as the method's response. */
  | "invalid-reply"
  | "too-large"
  | "timeout"
  | "aborted"
  | "network"
  | "invalid-option";

/** The optional properties that the constructor of `EnvelopeError` takes. */
export interface EnvelopeErrorDetails extends ErrorFacts {
  status?: string;
  httpStatus?: number;
  retryAfterMs?: number;
}

/** Thrown when a call to the Code API fails. `code` says how it failed. */
export class EnvelopeError extends BarewireError<EnvelopeErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "EnvelopeError";
  }

  override readonly name = "EnvelopeError";
  /** The gRPC status that an ERROR envelope names, such as "invalid_argument". */
  readonly status: string | undefined;
  readonly httpStatus: number | undefined;
  /** How long the reply's `Retry-After` header asks the caller to wait. */
  readonly retryAfterMs: number | undefined;

  constructor(code: EnvelopeErrorCode, message: string, details: EnvelopeErrorDetails = {}) {
    super(code, message, details);
    this.status = details.status;
    this.httpStatus = details.httpStatus;
    this.retryAfterMs = details.retryAfterMs;
  }
}

export function invalidOption(problem: string): EnvelopeError {
  return new EnvelopeError("invalid-option", problem);
}

export function tooLarge(what: string, maxBytes: number, details?: EnvelopeErrorDetails): EnvelopeError {
  const limit = { option: "maxBytes", value: maxBytes };
  return new EnvelopeError("too-large", `${what} is over the limit of ${maxBytes} bytes`, { ...details, limit });
}

/** The error for a signal that has fired. If an outer deadline fired it, its reason is already that error. */
export function abortError({ reason }: AbortSignal): EnvelopeError {
  if (reason instanceof EnvelopeError) return reason;
  if (reason?.name === "TimeoutError") return new EnvelopeError("timeout", "the signal timed out", { cause: reason });
  return new EnvelopeError("aborted", "the call was aborted", { cause: reason });
}

export const DEADLINE_ERRORS: DeadlineErrors = {
  timedOut: (timeoutMs) => new EnvelopeError("timeout", `timed out after ${timeoutMs} ms`, timeoutFacts(timeoutMs)),
  aborted: abortError,
};
