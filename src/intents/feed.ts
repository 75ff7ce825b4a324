// A feed yields an intent's messages in batches, from a stream or by polling, and reconnects after a failure.

import { EnvelopeError, invalidOption } from "../envelope/error.ts";
import { checkUrl, limitsOf } from "../envelope/sender.ts";
import { Messaging, OpenMessageStreamRequest, PollMessagesRequest } from "../messages/messaging.ts";
import { sleep } from "../support/deadline.ts";
import { checkFunction, checkPositive } from "../support/options.ts";
import type { Caller, RetryOptions } from "./caller.ts";
import { grpcDial } from "./grpc-sender.ts";
import { type Batch, type Dial, readStream } from "./message-stream.ts";
import type { ClientOptions } from "./options.ts";
import { backoffMs, isTransient } from "./retry.ts";
import { publicKeyOf, type Signer, signed } from "./signer.ts";
import { socketDial } from "./socket.ts";

type Feed = (rendezvous: Signer, signal: AbortSignal | undefined) => AsyncGenerator<Batch>;

/** A wait gives up after this many failures in a row. */
export const MAX_FAILURES = 10;
/** The first three end a stream that is too old or missed a pong. The other two are passing server faults. */
const INTERRUPTIONS = ["aborted", "canceled", "deadline_exceeded", "internal", "unknown"];

export function createFeed(caller: Caller, options: ClientOptions): Feed {
  const intervalMs = checkPositive("pollIntervalMs", options.pollIntervalMs ?? 1000, invalidOption);
  const dial = dialOf(options);

  async function* stream(dial: Dial, rendezvous: Signer, signal: AbortSignal | undefined): AsyncGenerator<Batch> {
    const request = await signed(OpenMessageStreamRequest, rendezvous, { rendezvousKey: publicKeyOf(rendezvous) });
    yield* readStream(dial, request, limitsOf(options).timeoutMs, signal);
  }

  async function* polls(rendezvous: Signer, signal: AbortSignal | undefined): AsyncGenerator<Batch> {
    for (;;) {
      yield await poll(caller, rendezvous, { signal, retries: 0 });
      await sleep(intervalMs, signal);
    }
  }

  return async function* (rendezvous, signal) {
    let isStreamTaken = false;
    for (let failures = 0; ; ) {
      try {
        for await (const batch of dial && !isStreamTaken
          ? stream(dial, rendezvous, signal)
          : polls(rendezvous, signal)) {
          failures = 0;
          yield batch;
        }
      } catch (error) {
        if (signal?.aborted || !isInterruption(error)) throw error;
        // The server allows one stream for each intent. Asking again could lock out a payer who reloads the page.
        if (dial && !isStreamTaken && error.status === "aborted" && /already exists/.test(error.message)) {
          isStreamTaken = true;
          continue;
        }
        if (++failures === MAX_FAILURES) throw error;
        await sleep(backoffMs(caller.retryDelayMs, failures, error), signal);
      }
    }
  };
}

export async function poll(caller: Caller, rendezvous: Signer, retryOptions: RetryOptions): Promise<Batch> {
  const request = await signed(PollMessagesRequest, rendezvous, { rendezvousKey: publicKeyOf(rendezvous) });
  return (await caller.call(Messaging.pollMessages, PollMessagesRequest.encode(request), retryOptions)).messages;
}

/** Whether a long wait should carry on after this error. */
export function isInterruption(error: unknown): error is EnvelopeError {
  if (!(error instanceof EnvelopeError)) return false;
  const isServerFault = error.status ? INTERRUPTIONS.includes(error.status) : error.httpStatus === 500;
  return isServerFault || error.code === "timeout" || isTransient(error);
}

function dialOf(options: ClientOptions): Dial | undefined {
  const { transport, socketUrl, WebSocket = globalThis.WebSocket } = options;
  if (transport?.duplex) return grpcDial(transport, options.maxBytes);
  if (socketUrl === undefined) return undefined;
  const url = checkUrl("socketUrl", socketUrl, "ws");
  if (!WebSocket) {
    const fix = "pass one as the WebSocket option, or leave socketUrl out to poll";
    throw invalidOption(`this platform has no WebSocket: ${fix}`);
  }
  checkFunction("WebSocket", WebSocket, invalidOption);
  return socketDial(() => new WebSocket(url), limitsOf(options).maxBytes);
}
