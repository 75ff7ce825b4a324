import { EnvelopeError } from "../envelope/error.ts";

const MAX_BACKOFF_MS = 10_000;
/** A server that asks for a longer wait than this gets no retry; the error has its `retryAfterMs`. */
const MAX_RETRY_AFTER_MS = 60_000;

/** Whether the same call may well succeed a little later. */
export function isTransient(error: unknown): error is EnvelopeError {
  if (!(error instanceof EnvelopeError) || (error.retryAfterMs ?? 0) > MAX_RETRY_AFTER_MS) return false;
  return (
    error.code === "network" || error.status === "unavailable" || [429, 502, 503, 504].includes(error.httpStatus ?? 0)
  );
}

/** Whether the server may have acted on a call that failed. With 429, 503 or a refused connection, it did not. */
export function mayHaveArrived(error: EnvelopeError): boolean {
  const cause = error.cause as { code?: string; cause?: { code?: string } } | undefined;
  // Each runtime spells these system errors in its own way, such as ECONNREFUSED and ConnectionRefused.
  const refused = /refused|notfound/i.test(`${cause?.code} ${cause?.cause?.code}`);
  return !refused && error.httpStatus !== 429 && error.httpStatus !== 503;
}

/** Doubles with each failure. The jitter keeps clients that failed together from coming back together. */
export function backoffMs(firstDelayMs: number, failures: number, { retryAfterMs = 0 }: EnvelopeError): number {
  const ceiling = Math.min(firstDelayMs * 2 ** (failures - 1), MAX_BACKOFF_MS);
  return Math.max(retryAfterMs, ceiling * (0.5 + Math.random() / 2));
}
