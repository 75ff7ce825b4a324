// Deno drops a connection once about a thousand DATA frames have come for streams that it has reset. A fast stream of
// short messages has that many on the way at any time, so there it is reset only when they have stopped coming.
import type { ClientHttp2Stream } from "node:http2";

export const NEEDS_LULL = process.versions.deno !== undefined;

const MIN_LULL_MS = 50;
const MAX_WAIT_MS = 1000;
/** A lull is counted in steps, as one long wait would also pass while this process is too busy to read. */
const STEPS = 5;

/** Stops reading, so that the server runs out of window, and calls `reset` when a round trip has brought nothing. */
export function afterLull(stream: ClientHttp2Stream, roundTripMs: number, reset: () => void): void {
  const endsAt = performance.now() + MAX_WAIT_MS;
  const stepMs = Math.min(Math.max(MIN_LULL_MS, roundTripMs), MAX_WAIT_MS) / STEPS;
  let length = stream.pause().readableLength;
  let quietSteps = 0;
  const timer = setInterval(() => {
    quietSteps = stream.readableLength > length ? 0 : quietSteps + 1;
    length = stream.readableLength;
    if (quietSteps < STEPS && performance.now() < endsAt) return;
    clearInterval(timer);
    reset();
  }, stepMs).unref();
}
