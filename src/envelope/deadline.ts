import { EnvelopeError } from "./error.ts";

/** Timers overflow above this, and then fire at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

export function checkPositive(name: string, value: number): number {
  if (typeof value === "number" && value > 0) return value;
  throw new EnvelopeError("invalid-option", `${name} must be a number above 0`);
}

/** The error for a signal that has fired. */
export function abortError({ reason }: AbortSignal): EnvelopeError {
  if (reason instanceof EnvelopeError) return reason;
  const code = reason?.name === "TimeoutError" ? "timeout" : "aborted";
  return new EnvelopeError(code, code === "timeout" ? "the signal timed out" : "the call was aborted", {
    cause: reason,
  });
}

/**
 * Runs `work` with a signal that fires on the caller's abort or after `timeoutMs`. Either one rejects at once, even
 * if the work pays the signal no heed. No timer or listener is left behind.
 */
export async function withDeadline<T>(
  timeoutMs: number,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (outer?.aborted) throw abortError(outer);
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort(abortError(outer as AbortSignal));
  const expire = (): void =>
    controller.abort(new EnvelopeError("timeout", `timed out after ${timeoutMs} ms (timeoutMs)`));
  const timer = timeoutMs <= MAX_TIMER_MS ? setTimeout(expire, timeoutMs) : undefined;
  outer?.addEventListener("abort", abort);
  try {
    return await new Promise<T>((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      work(signal).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", abort);
  }
}
