// A request's body, and the limit on how long its sender may take.
import type { IncomingMessage, ServerResponse } from "node:http";
import { ServerError } from "../grpc/server-error.ts";
import { startTimer } from "../support/deadline.ts";

/** Each byte received extends the timeout by this much, so a body of 1,000 bytes a second never times out. */
const MS_PER_BYTE = 1;

/**
 * Only the time that a read waits for the client counts, so a slow handler does not use it up.
 * Unlike `Readable.toWeb`, cancelling this stream leaves the connection open for the reply.
 */
export function readBody(
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  timeoutMs: number,
  onTimeout: (error: ServerError) => void,
): ReadableStream<Uint8Array> {
  const chunks = incoming.iterator({ destroyOnReturn: false });
  let remainingMs = timeoutMs;

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const start = performance.now();
    const timer = startTimer(Math.max(remainingMs, 1), () => {
      const limit = { option: "requestTimeoutMs", value: timeoutMs };
      const problem = `the request's body stalled or came too slowly for the limit of ${timeoutMs} ms`;
      const error = new ServerError("deadline_exceeded", problem, { limit });
      controller.error(error);
      onTimeout(error);
    });
    const stopTimer = (): void => clearTimeout(timer);
    outgoing.once("close", stopTimer);
    try {
      const { done, value } = await chunks.next();
      if (done) return controller.close();
      // Once the reply has begun, the request is a two-way stream, and any chunk restarts the whole timeout.
      const earnedMs = outgoing.headersSent ? timeoutMs : value.length * MS_PER_BYTE;
      remainingMs = Math.min(timeoutMs, remainingMs - (performance.now() - start) + earnedMs);
      controller.enqueue(value);
    } finally {
      stopTimer();
      outgoing.off("close", stopTimer);
    }
  }
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

/** Drops what the handler left unread, so that a client that is still sending gets to read the reply. */
export function discardBody(incoming: IncomingMessage, timeoutMs: number): void {
  const { socket } = incoming;
  incoming.removeAllListeners("readable").resume();
  if (incoming.complete || socket.destroyed) return;
  const timer = startTimer(timeoutMs, () => incoming.complete || socket.destroy());
  const stopTimer = (): void => {
    clearTimeout(timer);
    socket.off("close", stopTimer);
  };
  incoming.once("end", stopTimer);
  socket.once("close", stopTimer);
}
