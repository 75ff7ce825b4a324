// Converts the failures that node:http2 reports to gRPC statuses.
import { constants } from "node:http2";
import { connectionError, GrpcError, type GrpcErrorCode, invalidOption, ONLY_TLS } from "../grpc/error.ts";
import type { Connection, GoAway } from "./connection.ts";

/** The status for each RST_STREAM code, from gRPC's specification. Any other code is "internal". */
const RESET_CODES: Record<number, GrpcErrorCode> = {
  [constants.NGHTTP2_REFUSED_STREAM]: "unavailable",
  [constants.NGHTTP2_CANCEL]: "canceled",
  [constants.NGHTTP2_ENHANCE_YOUR_CALM]: "resource_exhausted",
  [constants.NGHTTP2_INADEQUATE_SECURITY]: "permission_denied",
};

const MAX_GOAWAY_TEXT = 200;

/** Whether the server guarantees that it did not process a stream, which allows a transparent retry (gRFC A6). */
export function wasUnprocessed({ goAway }: Connection, streamId: number | undefined, resetCode: number): boolean {
  if (isAfterGoAway(goAway, streamId)) return true;
  // The platform gives a GOAWAY's error code to all streams, also to those that the server has begun.
  return resetCode === constants.NGHTTP2_REFUSED_STREAM && goAway?.code !== resetCode;
}

/** The error for a stream that closed before its reply was complete. */
export function streamClosedError(
  connection: Connection,
  streamId: number | undefined,
  resetCode: number,
  cause: NodeJS.ErrnoException | undefined,
): GrpcError {
  const { session, error, goAway } = connection;
  if (error || goAway?.code || isAfterGoAway(goAway, streamId)) return connectionLost(connection, cause);
  // When its socket closes, the platform cancels each stream. A session also ends with its last stream after a GOAWAY.
  const hasEnded = session.destroyed || (session.closed && resetCode === constants.NGHTTP2_CANCEL);
  if (hasEnded && cause?.code !== "ERR_HTTP2_STREAM_ERROR") return connectionLost(connection, cause);
  const reason = `the server reset the stream with HTTP/2 error ${resetCode}`;
  return new GrpcError(RESET_CODES[resetCode] ?? "internal", reason, { source: "server", cause });
}

/** The error for a stream that could not be opened. The platform's message may name a header, but never its value. */
export function streamOpenError(connection: Connection, error: Error): GrpcError {
  return connection.session.destroyed || connection.session.closed
    ? connectionLost(connection)
    : invalidOption(error.message);
}

export function connectionLost({ url, error, liveness, goAway }: Connection, cause?: Error): GrpcError {
  if (goAway) {
    // The platform's error for a GOAWAY only repeats its code.
    const then = error && !goAway.code ? `; then ${error.message}` : "";
    return connectionError(url, new Error(describeGoAway(goAway) + then));
  }
  const reason = error ?? cause ?? new Error("it was closed");
  const mayWantTls = !liveness && url.protocol === "http:" && /closed|protocol|ECONNRESET|EPIPE/i.test(reason.message);
  return connectionError(url, reason, mayWantTls ? ONLY_TLS : undefined);
}

function isAfterGoAway(goAway: GoAway | undefined, streamId = 0): boolean {
  return goAway !== undefined && streamId > goAway.lastStreamId;
}

function describeGoAway({ code, text }: GoAway): string {
  const withCode = code ? ` with HTTP/2 error ${code}` : "";
  return `the server sent GOAWAY${withCode}${text && `: ${text.slice(0, MAX_GOAWAY_TEXT)}`}`;
}
