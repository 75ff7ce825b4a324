// What happens to an intent, as batches of messages from a stream or from polls, across lost connections.

import { EnvelopeError, invalidOption } from "../envelope/error.ts";
import { checkUrl, limitsOf } from "../envelope/sender.ts";
import { Messaging, OpenMessageStreamRequest, PollMessagesRequest } from "../messages/messaging.ts";
import { sleep } from "../support/deadline.ts";
import { checkFunction, checkPositive } from "../support/options.ts";
import type { Attempt, Caller } from "./caller.ts";
import { directDial } from "./direct.ts";
import { type Batch, type Dial, readStream } from "./keep-alive.ts";
import type { ClientOptions } from "./options.ts";
import { backoffMs, isTransient } from "./retry.ts";
import { publicKeyOf, type Signer, signed } from "./signer.ts";
import { socketDial } from "./socket.ts";

export type Feed = (rendezvous: Signer, signal: AbortSignal | undefined) => AsyncGenerator<Batch>;

/** A feed gives up after this many failures with nothing heard between them. */
const MAX_FAILURES = 10;
/** How the server ends a stream that is too old, missed a pong or was replaced. */
const STREAM_ENDINGS = ["aborted", "canceled", "deadline_exceeded"];

export function createFeed(caller: Caller, options: ClientOptions): Feed {
  const intervalMs = checkPositive("pollIntervalMs", options.pollIntervalMs ?? 1000, invalidOption);
  const dial = dialOf(options);

  async function* connect(rendezvous: Signer, signal: AbortSignal | undefined): AsyncGenerator<Batch> {
    if (dial) {
      const request = await signed(OpenMessageStreamRequest, rendezvous, { rendezvousKey: publicKeyOf(rendezvous) });
      return yield* readStream(dial, request, limitsOf(options).timeoutMs, signal);
    }
    for (;;) {
      yield await poll(caller, rendezvous, { signal, retries: 0 });
      await sleep(intervalMs, signal);
    }
  }

  return async function* (rendezvous, signal) {
    for (let failures = 0; ; ) {
      try {
        for await (const batch of connect(rendezvous, signal)) {
          failures = 0;
          yield batch;
        }
      } catch (error) {
        if (signal?.aborted || !isInterruption(error) || ++failures === MAX_FAILURES) throw error;
        await sleep(backoffMs(caller.retryDelayMs, failures, error), signal);
      }
    }
  };
}

export async function poll(caller: Caller, rendezvous: Signer, attempt: Attempt): Promise<Batch> {
  const request = await signed(PollMessagesRequest, rendezvous, { rendezvousKey: publicKeyOf(rendezvous) });
  return (await caller.call(Messaging.pollMessages, PollMessagesRequest.encode(request), attempt)).messages;
}

/** Whether a long wait should carry on after this error. */
export function isInterruption(error: unknown): error is EnvelopeError {
  const ended =
    error instanceof EnvelopeError && (error.code === "timeout" || STREAM_ENDINGS.includes(error.status ?? ""));
  return ended || isTransient(error);
}

function dialOf(options: ClientOptions): Dial | undefined {
  const { transport, socketUrl, WebSocket = globalThis.WebSocket } = options;
  if (transport?.duplex) return directDial(transport, options.maxBytes);
  if (socketUrl === undefined) return undefined;
  const url = checkUrl("socketUrl", socketUrl, "ws");
  if (!WebSocket) {
    const fix = "pass one as the WebSocket option, or leave socketUrl out to poll";
    throw invalidOption(`this platform has no WebSocket: ${fix}`);
  }
  checkFunction("WebSocket", WebSocket, invalidOption);
  return socketDial(() => new WebSocket(url), limitsOf(options).maxBytes);
}
