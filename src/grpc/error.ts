import type { DeadlineErrors } from "../support/deadline.ts";
import { BarewireError, type ErrorFacts, timeoutFacts } from "../support/error.ts";
import { printable } from "../support/printable.ts";
import type { ErrorDetail } from "./details.ts";
import type { Metadata } from "./metadata.ts";

/** The index of each name is the status's number. */
// biome-ignore format: a table
export const STATUS_NAMES = [
  "ok", "canceled", "unknown", "invalid_argument", "deadline_exceeded", "not_found", "already_exists",
  "permission_denied", "resource_exhausted", "failed_precondition", "aborted", "out_of_range", "unimplemented",
  "internal", "unavailable", "data_loss", "unauthenticated",
] as const;

/** The values of `GrpcError.code`. */
export type GrpcErrorCode = Exclude<(typeof STATUS_NAMES)[number], "ok">;

/** The optional properties that the constructor of `GrpcError` takes. */
export interface GrpcErrorFacts extends ErrorFacts {
  source?: GrpcError["source"];
  trailers?: Metadata;
  details?: ErrorDetail[];
  httpStatus?: number;
}

/** Thrown when a gRPC call does not end with the status OK. */
export class GrpcError extends BarewireError<GrpcErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "GrpcError";
  }

  override readonly name = "GrpcError";
  /** The status's message, as the server sent it. */
  readonly reason: string;
  /** The number of `code`, such as 5 for "not_found". */
  readonly status: number;
  /** Where the status came from: the server's reply, a failed connection, or the client's own limits and checks. */
  readonly source: "server" | "connection" | "client";
  readonly trailers: Metadata;
  /** The details of the `google.rpc.Status` in the trailers. */
  readonly details: ErrorDetail[];
  /** The HTTP status, if the reply was a plain HTTP failure. */
  readonly httpStatus: number | undefined;
  /** @internal The advice that ends the message, after `problem`. The command words it with its own flags. */
  declare readonly advice?: Advice;

  constructor(code: GrpcErrorCode, reason: string, facts: GrpcErrorFacts = {}) {
    super(code, reason ? `${code}: ${printable(reason)}` : code, facts);
    this.reason = facts.limit ? `${reason} (${facts.limit.option})` : reason;
    this.status = STATUS_NAMES.indexOf(code);
    this.source = facts.source ?? "client";
    this.trailers = facts.trailers ?? {};
    this.details = facts.details ?? [];
    this.httpStatus = facts.httpStatus;
  }
}

export function invalidOption(problem: string): GrpcError {
  return new GrpcError("invalid_argument", problem);
}

/** The server broke the protocol. */
export function badReply(problem: string, cause?: unknown): GrpcError {
  return new GrpcError("internal", problem, { source: "server", ...(cause !== undefined && { cause }) });
}

/** Ignores a status from the server, and rethrows any other error. */
export function ignoreServerStatus(error: unknown): undefined {
  if (!(error instanceof GrpcError && error.source === "server")) throw error;
}

export const DEADLINE_ERRORS: DeadlineErrors = {
  timedOut: (timeoutMs) =>
    new GrpcError("deadline_exceeded", `timed out after ${timeoutMs} ms`, timeoutFacts(timeoutMs)),
  aborted: ({ reason: cause }) =>
    cause?.name === "TimeoutError"
      ? new GrpcError("deadline_exceeded", "the signal timed out", { cause })
      : new GrpcError("canceled", "the call was aborted", { cause }),
};

export const NO_TLS = "the server does not seem to speak TLS: try http://";
export const ONLY_TLS = "the server may want TLS: try https://";
export const PLAINTEXT_TOKEN = "use TLS, or set allowPlaintextToken";
export type Advice = typeof NO_TLS | typeof ONLY_TLS | typeof PLAINTEXT_TOKEN;

/** An error whose message ends in advice. It also holds both parts separately, so that the command can reword it. */
export function advisedError(code: GrpcErrorCode, problem: string, advice: Advice, facts?: GrpcErrorFacts): GrpcError {
  const error = new GrpcError(code, `${problem}; ${advice}`, facts);
  return Object.assign(error, { problem: `${code}: ${printable(problem)}`, advice });
}

/** The error for a connect timeout. `connectionError` wraps it, and keeps its `limit`. */
export function connectTimedOut(connectTimeoutMs: number): Error {
  const limit = { option: "connectTimeoutMs", value: connectTimeoutMs };
  return new BarewireError("timeout", `no answer in ${connectTimeoutMs} ms`, { limit });
}

export function connectionError(url: URL, error: unknown, hint?: Advice): GrpcError {
  // Both fetch and node:http2 keep the real reason in `cause`.
  const inner = ((error as Error)?.cause ?? error) as BarewireError & { library?: string; reason?: string };
  // The `message` of an OpenSSL error is mostly a source location, so its `reason` is used.
  const text = (inner?.library && inner.reason) || inner?.problem || inner?.message || inner?.code || `${inner}`;
  // This is how the runtimes report a TLS handshake with a plaintext server.
  const isPlaintextServer = /wrong.version.number|packet.length.too.long|before secure TLS|InvalidContentType/i.test(
    `${inner?.code} ${text}`,
  );
  const advice = isPlaintextServer && url.protocol === "https:" ? NO_TLS : hint;
  const problem = `the connection to ${url.host} failed: ${text.trim()}`;
  const facts: GrpcErrorFacts = { source: "connection", cause: error, limit: inner?.limit };
  return advice ? advisedError("unavailable", problem, advice, facts) : new GrpcError("unavailable", problem, facts);
}
