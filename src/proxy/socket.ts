// One call over one WebSocket: each message in is a Request envelope, and each message out a Response.

import { viewOf } from "../bytes/view.ts";
import { ResponseEnvelope } from "../envelope/envelopes.ts";
import { ensure, ServerError } from "../grpc/server-error.ts";
import type { Transport } from "../grpc/transport.ts";
import { attempt } from "../support/attempt.ts";
import { type DeadlineErrors, sleep, withDeadline } from "../support/deadline.ts";
import { type Limit, timeoutFacts } from "../support/error.ts";
import type { ServerSocket } from "../support/handler.ts";
import { Queue } from "../support/queue.ts";
import { type Envelope, errorEnvelope, readEnvelope } from "./http.ts";
import { type Router, toServerError } from "./route.ts";

interface SocketSettings {
  transport: Transport;
  route: Router;
  clientStreams: readonly string[];
  maxBytes: number;
  timeoutMs: number;
}

const MAX_WAITING_ENVELOPES = 4096;
/** The cap on the waiting bytes, as a multiple of `maxBytes`. */
const MAX_WAITING_FACTOR = 16;
const MAX_UNSENT_BYTES = 1_048_576;

const FIRST_REQUEST_ERRORS: DeadlineErrors = {
  timedOut: (timeoutMs) =>
    new ServerError("deadline_exceeded", `no request came in ${timeoutMs} ms`, timeoutFacts(timeoutMs)),
};

/** Never rejects. A failure is sent as an ERROR envelope, and the socket is closed when the call ends. */
export async function relay(
  socket: ServerSocket,
  request: Request | undefined,
  settings: SocketSettings,
): Promise<void> {
  const { transport, route, clientStreams, timeoutMs } = settings;
  const ending = new AbortController();
  const { signal } = ending;
  const next = listen(socket, settings.maxBytes, ending);
  try {
    const first = await withDeadline(timeoutMs, signal, FIRST_REQUEST_ERRORS, next);
    const { name, path, metadata } = await route(first, request);
    const bodies = async function* (): AsyncGenerator<Uint8Array> {
      for (let envelope = first; ; ) {
        yield envelope.body;
        envelope = await next();
        ensure((await route(envelope, request)).name === name, "a socket carries one method");
      }
    };
    const isStream = clientStreams.includes(name);
    if (!isStream) {
      next().then(
        () => ending.abort(new ServerError("invalid_argument", "this method takes one request")),
        () => {},
      );
    }
    for await (const body of transport.call(path, isStream ? bodies() : first.body, { metadata, signal })) {
      socket.send(ResponseEnvelope.encode({ body }));
      // A WebSocket has no "drain" event, so its buffer is polled.
      while ((socket.bufferedAmount ?? 0) > MAX_UNSENT_BYTES && !signal.aborted) await sleep(10, signal);
    }
  } catch (error) {
    // Some platforms throw when a closed socket is used.
    attempt(() => socket.send(errorEnvelope(toServerError(signal.aborted ? signal.reason : error))));
  }
  ending.abort(new ServerError("canceled", "the call has ended"));
  attempt(() => socket.close());
}

/** Returns a function that reads the next envelope. A WebSocket has no backpressure, so the backlog is capped. */
function listen(socket: ServerSocket, maxBytes: number, ending: AbortController): () => Promise<Envelope> {
  const waiting = new Queue<Uint8Array>();
  let size = 0;
  ending.signal.addEventListener("abort", () => waiting.end(ending.signal.reason));
  socket.binaryType = "arraybuffer";
  socket.addEventListener("message", (event) => {
    const bytes = viewOf((event as MessageEvent).data);
    size += bytes?.length ?? 0;
    const refuse = (problem: string, limit?: Limit): void =>
      ending.abort(new ServerError(bytes ? "resource_exhausted" : "invalid_argument", problem, { limit }));
    if (!bytes) {
      refuse("expected an envelope, found a text frame");
    } else if (bytes.length > maxBytes) {
      refuse(`the request is over the limit of ${maxBytes} bytes`, { option: "maxBytes", value: maxBytes });
    } else if (size > MAX_WAITING_FACTOR * maxBytes || waiting.length >= MAX_WAITING_ENVELOPES) {
      refuse("too many requests wait for the server");
    } else {
      waiting.push(bytes);
    }
  });
  for (const type of ["close", "error"] as const) {
    socket.addEventListener(type, () => ending.abort(new ServerError("canceled", "the socket was closed")));
  }
  return async () => {
    const bytes = (await waiting.take()) as Uint8Array;
    size -= bytes.length;
    return readEnvelope(bytes);
  };
}
