// The Code API's two streams of an intent's messages.
import type { Infer } from "../codec/infer.ts";
import { ensure, ServerError } from "../grpc/server-error.ts";
import { isSigned } from "../intents/verify-message.ts";
import type { Message } from "../messages/message.ts";
import { Messaging, OpenMessageStreamRequest } from "../messages/messaging.ts";
import { timestampNow } from "../messages/time.ts";
import { Deadline, type DeadlineErrors } from "../support/deadline.ts";
import { Queue } from "../support/queue.ts";
import { authenticate, readRequest, requireField } from "./request.ts";
import { type IntentRecord, type Store, takeStream } from "./store.ts";

const PLAIN_LIFETIME_MS = 60_000;
const KEEP_ALIVE_LIFETIME_MS = 15 * 60_000;
const PING_SECONDS = 5;
const PONG_TIMEOUT_MS = 10_000;

const TOO_OLD: DeadlineErrors = { timedOut: () => new ServerError("deadline_exceeded", "the stream is too old") };
const NO_PONG: DeadlineErrors = { timedOut: () => new ServerError("aborted", "the stream missed a pong") };

export async function* plainStream(
  store: Store,
  body: Uint8Array,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array> {
  const { request, response } = Messaging.openMessageStream;
  const record = await openRecord(store, readRequest(request, body));
  const replies = new Queue<Uint8Array>();
  const lifetime = new Deadline(PLAIN_LIFETIME_MS, signal, TOO_OLD);
  yield* follow(record, replies, lifetime, PLAIN_LIFETIME_MS, (message) => response.encode({ messages: [message] }));
}

export async function* keepAliveStream(
  store: Store,
  bodies: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array> {
  const { request, response } = Messaging.openMessageStreamWithKeepAlive;
  const incoming = bodies[Symbol.asyncIterator]();
  const next = async (): Promise<Infer<typeof request>["requestOrPong"]> =>
    readRequest(request, (await incoming.next()).value).requestOrPong;
  const first = await next();
  ensure(first?.case === "request", "the first message must be the request");
  requireField("signature", first.value.signature);
  const record = await openRecord(store, first.value);

  const replies = new Queue<Uint8Array>();
  const lifetime = new Deadline(KEEP_ALIVE_LIFETIME_MS, signal, TOO_OLD);
  const health = new Deadline(PONG_TIMEOUT_MS, undefined, NO_PONG);
  health.onEnd = (error) => lifetime.end(error);

  function ping(): void {
    const value = { timestamp: timestampNow(), pingDelay: { seconds: PING_SECONDS } };
    replies.push(response.encode({ responseOrPing: { case: "ping", value } }));
  }

  async function readPongs(): Promise<void> {
    while ((await next())?.case === "pong") health.restart();
    throw new ServerError("aborted", "only pongs may follow the request");
  }

  const pings = setInterval(ping, PING_SECONDS * 1000);
  ping();
  readPongs().catch((error) => health.end(error));
  try {
    yield* follow(record, replies, lifetime, KEEP_ALIVE_LIFETIME_MS, (message) =>
      response.encode({ responseOrPing: { case: "response", value: { messages: [message] } } }),
    );
  } finally {
    clearInterval(pings);
    health.end();
  }
}

/** A stream may be opened before its intent is created. */
async function openRecord(
  store: Store,
  { signature, ...request }: Infer<typeof OpenMessageStreamRequest>,
): Promise<IntentRecord> {
  const id = requireField("rendezvous_key", request.rendezvousKey);
  if (signature) await authenticate(isSigned(OpenMessageStreamRequest, request.rendezvousKey, request, signature));
  return store.open(id);
}

/** Holds the record's stream until `lifetime` ends. The unacknowledged messages come first, and then each new one. */
async function* follow(
  record: IntentRecord,
  replies: Queue<Uint8Array>,
  lifetime: Deadline,
  lifetimeMs: number,
  encode: (message: Infer<typeof Message>) => Uint8Array,
): AsyncGenerator<Uint8Array> {
  const listener = (message: Infer<typeof Message>): void => replies.push(encode(message));
  lifetime.onEnd = (error) => replies.end(error);
  try {
    lifetime.throwIfEnded();
    takeStream(record, listener, lifetimeMs);
    record.messages.forEach(listener);
    yield* replies;
  } finally {
    lifetime.end();
    if (record.listener === listener) record.listener = undefined;
  }
}
