export type EnvelopeErrorCode =
  /** The server answered with an ERROR envelope. */
  | "remote"
  /** An HTTP status other than 200, with no ERROR envelope. */
  | "http"
  /** The reply is no envelope, or its body is not the method's response. */
  | "invalid-reply"
  | "too-large"
  | "timeout"
  | "aborted"
  | "network"
  | "invalid-option";

export interface EnvelopeErrorDetails {
  status?: string;
  httpStatus?: number;
  retryAfterMs?: number;
  cause?: unknown;
}

/** A call that did not succeed. `code` says how it failed. */
export class EnvelopeError extends Error {
  override readonly name = "EnvelopeError";
  /** The gRPC status that an ERROR envelope names, such as "invalid_argument". */
  readonly status: string | undefined;
  readonly httpStatus: number | undefined;
  /** How long the reply's `Retry-After` header asks the caller to wait. */
  readonly retryAfterMs: number | undefined;

  constructor(
    readonly code: EnvelopeErrorCode,
    message: string,
    details: EnvelopeErrorDetails = {},
  ) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.status = details.status;
    this.httpStatus = details.httpStatus;
    this.retryAfterMs = details.retryAfterMs;
  }
}
