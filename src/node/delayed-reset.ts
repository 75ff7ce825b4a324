// Deno drops a connection after about a thousand DATA frames have arrived for streams that it has reset. A fast stream
// of short messages always has that many in flight, so on Deno a stream is reset only after its data has stopped.
import type { ClientHttp2Stream } from "node:http2";

export const MUST_DELAY_RESET = process.versions.deno !== undefined;

const MIN_QUIET_MS = 50;
const MAX_WAIT_MS = 1000;
/** The silence is measured in steps, because a single timer could expire while this process was too busy to read. */
const STEPS = 5;

/** Stops reading, which exhausts the server's flow-control window. Calls `reset` after a round trip with no data. */
export function resetWhenQuiet(stream: ClientHttp2Stream, roundTripMs: number, reset: () => void): void {
  const endsAt = performance.now() + MAX_WAIT_MS;
  const stepMs = Math.min(Math.max(MIN_QUIET_MS, roundTripMs), MAX_WAIT_MS) / STEPS;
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
