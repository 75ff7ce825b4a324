import { viewOf } from "../bytes/view.ts";
import type { Infer, InferInit } from "../codec/infer.ts";
import { abortError, MAX_TIMER_MS } from "../envelope/deadline.ts";
import { noEnvelope, openEnvelope, RequestEnvelope } from "../envelope/envelopes.ts";
import { EnvelopeError } from "../envelope/error.ts";
import type { Message } from "../messages/message.ts";
import { Messaging, type OpenMessageStreamRequest } from "../messages/messaging.ts";
import { timestampOf } from "../messages/time.ts";
import { decodeReply } from "./caller.ts";

/** The part of the standard WebSocket that is used. The `ws` package has it too. */
export interface Socket {
  binaryType: string;
  send(data: Uint8Array<ArrayBuffer>): void;
  close(): void;
  addEventListener(type: "open" | "message" | "error" | "close", listener: (event: object) => void): void;
}

export interface SocketSettings {
  connect(): Socket;
  maxBytes: number;
  /** The server pings every 5 seconds, so a socket that is silent for this long is dead. */
  silenceMs: number;
}

export type Batch = Infer<typeof Message>[];

const stream = Messaging.openMessageStreamWithKeepAlive;

/** One connection to the keep-alive stream. A ping gives an empty batch. It ends only by throwing. */
export async function* readSocket(
  { connect, maxBytes, silenceMs }: SocketSettings,
  request: InferInit<typeof OpenMessageStreamRequest>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Batch> {
  if (signal?.aborted) throw abortError(signal);
  const socket = connect();
  const batches: Batch[] = [];
  let failure: unknown;
  let wake = (): void => {};
  let watchdog: ReturnType<typeof setTimeout> | undefined;

  function stop(reason: unknown): void {
    if (failure) return;
    failure = reason;
    clearTimeout(watchdog);
    signal?.removeEventListener("abort", abort);
    socket.close();
    wake();
  }
  const abort = (): void => stop(abortError(signal as AbortSignal));
  const lose = (how: string): void => stop(new EnvelopeError("network", `the message socket ${how}`));

  function watch(): void {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => lose(`was silent for ${silenceMs} ms`), Math.min(silenceMs, MAX_TIMER_MS));
  }

  function send(requestOrPong: InferInit<typeof stream.request>["requestOrPong"]): void {
    const body = stream.request.encode({ requestOrPong });
    socket.send(RequestEnvelope.encode({ service: stream.service, method: stream.method, body }));
  }

  // Pings are answered here and not in the loop below, so that a slow reader does not lose its connection.
  function receive(data: unknown): void {
    const bytes = viewOf(data);
    if (!bytes) throw noEnvelope("it is a text frame", {});
    if (bytes.length > maxBytes) {
      throw new EnvelopeError("too-large", `a socket message is over the limit of ${maxBytes} bytes (maxBytes)`);
    }
    const reply = decodeReply(stream.response, openEnvelope(bytes)).responseOrPing;
    if (reply?.case === "ping") send({ case: "pong", value: { timestamp: timestampOf(Date.now()) } });
    if (reply?.case === "response") batches.push(reply.value.messages);
    else if (batches.length === 0) batches.push([]);
    watch();
    wake();
  }

  function on(type: "open" | "message" | "error" | "close", handle: (data: unknown) => void): void {
    socket.addEventListener(type, (event) => {
      try {
        if (!failure) handle((event as MessageEvent).data);
      } catch (error) {
        stop(error);
      }
    });
  }

  socket.binaryType = "arraybuffer";
  on("open", () => send({ case: "request", value: request }));
  on("message", receive);
  on("error", () => lose("failed"));
  on("close", () => lose("was closed"));
  signal?.addEventListener("abort", abort);
  watch();
  try {
    for (;;) {
      const batch = batches.shift();
      if (batch) yield batch;
      else if (failure) throw failure;
      else
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
    }
  } finally {
    lose("is no longer read");
  }
}
