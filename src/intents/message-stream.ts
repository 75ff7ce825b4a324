// The stream of an intent's messages, over a WebSocket or over gRPC.

import type { Infer, InferInit } from "../codec/infer.ts";
import { decodeReply } from "../envelope/envelopes.ts";
import { abortError, EnvelopeError } from "../envelope/error.ts";
import type { Message } from "../messages/message.ts";
import { Messaging, type OpenMessageStreamRequest } from "../messages/messaging.ts";
import { timestampNow } from "../messages/time.ts";
import { Deadline, type DeadlineErrors } from "../support/deadline.ts";
import { timeoutFacts } from "../support/error.ts";
import { Queue } from "../support/queue.ts";

/** Opens a two-way call and sends `first`. `fail` gets whatever ends it, even an error thrown by `receive`. */
export type Dial = (
  method: { service: string; method: string },
  first: Uint8Array,
  receive: (reply: Uint8Array) => void,
  fail: (error: unknown) => void,
) => { send(request: Uint8Array): void; close(): void };

/** A decoded message from an intent's stream. */
export type ReceivedMessage = Infer<typeof Message>;
export type Batch = ReceivedMessage[];

const stream = Messaging.openMessageStreamWithKeepAlive;

const SILENCE_ERRORS: DeadlineErrors = {
  timedOut: (silenceMs) =>
    new EnvelopeError("network", `the message stream was silent for ${silenceMs} ms`, timeoutFacts(silenceMs)),
  aborted: abortError,
};

/**
 * Reads one connection to the stream, and ends only by throwing. A ping yields an empty batch. The server pings every
 * 5 seconds, so a connection that is silent for `silenceMs` is dead.
 */
export async function* readStream(
  dial: Dial,
  request: InferInit<typeof OpenMessageStreamRequest>,
  silenceMs: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<Batch> {
  if (signal?.aborted) throw abortError(signal);
  const batches = new Queue<Batch>();
  const first = stream.request.encode({ requestOrPong: { case: "request", value: request } });
  const connection = dial(stream, first, receive, (error) => silence.end(error));
  const silence = new Deadline(silenceMs, signal, SILENCE_ERRORS);
  silence.onEnd = (error) => {
    batches.end(error);
    connection.close();
  };

  // Pings are answered here and not by the reader, so that a slow reader does not lose its connection.
  function receive(body: Uint8Array): void {
    if (silence.hasEnded) return;
    const reply = decodeReply(stream.response, body).responseOrPing;
    if (reply?.case === "ping") {
      connection.send(stream.request.encode({ requestOrPong: { case: "pong", value: { timestamp: timestampNow() } } }));
    }
    if (reply?.case === "response") batches.push(reply.value.messages);
    else if (batches.length === 0) batches.push([]);
    silence.restart();
  }

  try {
    yield* batches;
  } finally {
    silence.end();
  }
}
