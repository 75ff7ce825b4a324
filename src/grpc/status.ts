// Reads a call's outcome from its trailers, or from its HTTP status.
import { fromHex } from "../bytes/hex.ts";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { readDetails } from "./details.ts";
import { GrpcError, type GrpcErrorCode, STATUS_NAMES } from "./error.ts";
import { fromHeaders, type HeaderList, headerOf } from "./metadata.ts";

/** The gRPC status for each HTTP status, from gRPC's specification. Any other is "unknown". */
const HTTP_CODES: Record<number, GrpcErrorCode> = {
  400: "internal",
  401: "unauthenticated",
  403: "permission_denied",
  404: "unimplemented",
  429: "unavailable",
  502: "unavailable",
  503: "unavailable",
  504: "unavailable",
};

export function hasStatus(headers: HeaderList): boolean {
  return headerOf(headers, "grpc-status") !== undefined;
}

/** The error that the trailers report. Undefined if their status is OK, or if they have none. */
export function statusError(headers: HeaderList): GrpcError | undefined {
  if (!hasStatus(headers)) return undefined;
  // A proxy may repeat the status. Different values are joined, as in "0,5", which counts as "unknown".
  const values = headers.flatMap(([name, value]) =>
    name === "grpc-status" ? value.split(",").map((part) => part.trim()) : [],
  );
  const status = [...new Set(values)].join();
  const name = /^\d+$/.test(status) ? STATUS_NAMES[Number(status)] : undefined;
  if (name === "ok") return undefined;
  const trailers = fromHeaders(headers);
  const details = readDetails(trailers["grpc-status-details-bin"]?.[0]);
  const reason = percentDecode(headerOf(headers, "grpc-message") ?? (name ? "" : `the status is "${status}"`));
  return new GrpcError(name ?? "unknown", reason, { source: "server", trailers, details });
}

/** The error for a reply that is not gRPC at all, such as a proxy's error page. */
export function httpError(httpStatus: number, headers: HeaderList, contentType: RegExp): GrpcError | undefined {
  const type = headerOf(headers, "content-type")?.trim();
  if (httpStatus === 200 && (type === undefined ? hasStatus(headers) : contentType.test(type))) return undefined;
  let problem = `the server answered with HTTP ${httpStatus}`;
  if (httpStatus === 200) problem += ` and the content type ${type ?? "missing"}, which is not this protocol's`;
  // A browser's fetch shows a redirect as the status 0.
  if (httpStatus === 0 || (httpStatus >= 300 && httpStatus < 400)) {
    problem = "the server answered with a redirect, which is never followed";
  }
  return new GrpcError(HTTP_CODES[httpStatus] ?? "unknown", problem, {
    source: "server",
    httpStatus,
    trailers: fromHeaders(headers),
  });
}

/** Unlike `decodeURIComponent`, this leaves a bare % as it is. */
function percentDecode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => decodeUtf8Leniently(fromHex(escapes.replaceAll("%", ""))));
}
