// An envelope does not say whether its method streams, and the proxy has no schemas. So Code's streams are listed here.
import { badReply } from "../grpc/error.ts";
import { CODE_SERVICES } from "../messages/method.ts";
import { sleep } from "../support/deadline.ts";
import type { Route } from "./route.ts";

/** Each of these also streams its replies. */
export const CODE_CLIENT_STREAMS = [
  "Chat.streamChatEvents",
  "Messaging.openMessageStreamWithKeepAlive",
  "Transaction.startSwap",
  "Transaction.submitIntent",
  "Transaction.swap",
];
const CODE_SERVER_STREAMS = [...CODE_CLIENT_STREAMS, "Messaging.openMessageStream"];

/** A unary call's status comes right behind its reply. A call that is still open after this long is a stream. */
const STATUS_WAIT_MS = 250;

/**
 * Returns the first reply, to answer a POST. For a unary call it also waits for the status, which may still be an
 * error. For a stream it does not, as the status may never come.
 */
export async function firstReply(
  { name, path }: Route,
  signal: AbortSignal | undefined,
  call: (signal: AbortSignal) => AsyncIterable<Uint8Array>,
): Promise<Uint8Array> {
  const ending = new AbortController();
  const cancel = (): void => ending.abort(signal?.reason);
  signal?.addEventListener("abort", cancel);
  if (signal?.aborted) cancel();
  let replies: AsyncIterator<Uint8Array> | undefined;
  try {
    replies = call(ending.signal)[Symbol.asyncIterator]();
    const first = await replies.next();
    if (first.done) throw badReply("expected one reply, found none");
    const isCode = Object.values(CODE_SERVICES).includes(path.split("/")[1]);
    if (!isCode) await Promise.race([replies.next(), sleep(STATUS_WAIT_MS, ending.signal)]);
    else if (!CODE_SERVER_STREAMS.includes(name)) await replies.next();
    return first.value;
  } finally {
    signal?.removeEventListener("abort", cancel);
    cancel();
    replies?.return?.().catch(() => {});
  }
}
