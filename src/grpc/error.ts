import type { DeadlineErrors } from "../support/deadline.ts";
import { printable } from "../support/printable.ts";
import type { ErrorDetail } from "./details.ts";
import type { Metadata } from "./metadata.ts";

/** A status's number is its place here. */
// biome-ignore format: a table
export const STATUS_NAMES = [
  "ok", "canceled", "unknown", "invalid_argument", "deadline_exceeded", "not_found", "already_exists",
  "permission_denied", "resource_exhausted", "failed_precondition", "aborted", "out_of_range", "unimplemented",
  "internal", "unavailable", "data_loss", "unauthenticated",
] as const;

export type GrpcErrorCode = Exclude<(typeof STATUS_NAMES)[number], "ok">;

export interface GrpcErrorFacts {
  source?: GrpcError["source"];
  trailers?: Metadata;
  details?: ErrorDetail[];
  httpStatus?: number;
  cause?: unknown;
}

/** A gRPC call that did not end with the status OK. */
export class GrpcError extends Error {
  override readonly name = "GrpcError";
  /** The number of `code`, such as 5 for "not_found". */
  readonly status: number;
  /** Who gave the status: the server's reply, a connection that failed, or this side's own limits and checks. */
  readonly source: "server" | "connection" | "client";
  readonly trailers: Metadata;
  /** The details of the `google.rpc.Status` in the trailers. */
  readonly details: ErrorDetail[];
  /** Set when the reply was a plain HTTP failure. */
  readonly httpStatus: number | undefined;

  /** @param reason The status's message, as the server sent it. */
  constructor(
    readonly code: GrpcErrorCode,
    readonly reason: string,
    facts: GrpcErrorFacts = {},
  ) {
    super(reason ? `${code}: ${printable(reason)}` : code, "cause" in facts ? { cause: facts.cause } : undefined);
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

export const DEADLINE_ERRORS: DeadlineErrors = {
  timedOut: (timeoutMs) => new GrpcError("deadline_exceeded", `timed out after ${timeoutMs} ms (timeoutMs)`),
  aborted: ({ reason: cause }) =>
    cause?.name === "TimeoutError"
      ? new GrpcError("deadline_exceeded", "the signal timed out", { cause })
      : new GrpcError("canceled", "the call was aborted", { cause }),
};

export const NO_TLS = "the server does not seem to speak TLS: try http://";
export const ONLY_TLS = "the server may want TLS: try https://";

export function connectionError(url: URL, error: unknown, hint?: string): GrpcError {
  // Both fetch and node:http2 keep the real reason in `cause`.
  const inner = ((error as Error)?.cause ?? error) as Error & { code?: string; library?: string; reason?: string };
  // OpenSSL's messages are mostly the place in its source.
  const text = (inner?.library && inner.reason) || inner?.message || inner?.code || `${inner}`;
  const isPlain = /wrong.version.number|packet.length.too.long|before secure TLS|InvalidContentType/i.test(
    `${inner?.code} ${text}`,
  );
  const advice = isPlain && url.protocol === "https:" ? NO_TLS : hint;
  const reason = `the connection to ${url.host} failed: ${text.trim()}${advice ? `; ${advice}` : ""}`;
  return new GrpcError("unavailable", reason, { source: "connection", cause: error });
}
