// What node:http2 reports, as gRPC's statuses.
import { constants } from "node:http2";
import { connectionError, GrpcError, type GrpcErrorCode, invalidOption, ONLY_TLS } from "../grpc/error.ts";
import type { Connection } from "./connection.ts";

/** As gRPC's specification maps a reset. Any other is "internal". */
const RESET_CODES: Record<number, GrpcErrorCode> = {
  [constants.NGHTTP2_REFUSED_STREAM]: "unavailable",
  [constants.NGHTTP2_CANCEL]: "canceled",
  [constants.NGHTTP2_ENHANCE_YOUR_CALM]: "resource_exhausted",
  [constants.NGHTTP2_INADEQUATE_SECURITY]: "permission_denied",
};

/** For a stream that closed too soon. */
export function failureOf(url: URL, connection: Connection, resetCode: number, cause: Error | undefined): GrpcError {
  const { session, error } = connection;
  if (error || session.destroyed || (session.closed && resetCode === constants.NGHTTP2_CANCEL))
    return lost(url, connection, cause);
  const reason = `the server reset the stream with HTTP/2 error ${resetCode}`;
  return new GrpcError(RESET_CODES[resetCode] ?? "internal", reason, { source: "server", cause });
}

/** For a stream that could not be opened. The platform's message names a header that it refuses, and not its value. */
export function refusalOf(url: URL, connection: Connection, error: Error): GrpcError {
  return connection.session.destroyed || connection.session.closed
    ? lost(url, connection)
    : invalidOption(error.message);
}

function lost(url: URL, { error, greeted }: Connection, cause?: NodeJS.ErrnoException): GrpcError {
  // A stream that is opened on a closed connection throws on Node 20. On Node 26 and Bun it fails with this code.
  const streamError = cause?.code === "ERR_HTTP2_INVALID_SESSION" ? undefined : cause;
  const reason = error ?? streamError ?? new Error("it was closed");
  const mayWantTls = !greeted && url.protocol === "http:" && /closed|protocol|ECONNRESET|EPIPE/i.test(reason.message);
  return connectionError(url, reason, mayWantTls ? ONLY_TLS : undefined);
}
