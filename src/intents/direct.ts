// The Code client over gRPC itself, with no envelopes. Its failures are still `EnvelopeError`s.

import { toBytes } from "../bytes/view.ts";
import { withDeadline } from "../envelope/deadline.ts";
import { EnvelopeError } from "../envelope/error.ts";
import type { Call, Sender } from "../envelope/sender.ts";
import { CODE_SERVICES, grpcPath } from "../messages/services.ts";
import { Queue } from "../support/queue.ts";
import type { Dial } from "./keep-alive.ts";

/** The part of a gRPC transport that is used. */
export interface DirectTransport {
  readonly duplex: boolean;
  call(
    path: string,
    requests: Uint8Array | AsyncIterable<Uint8Array>,
    options: { signal: AbortSignal; timeoutMs?: number; maxBytes?: number },
  ): AsyncIterable<Uint8Array>;
}

export function directSender(transport: DirectTransport, timeoutMs: number, maxBytes: number | undefined): Sender {
  return {
    send: (call, { signal: outer } = {}) =>
      withDeadline(timeoutMs, outer, async (signal) => {
        const replies: Uint8Array[] = [];
        await readAll(transport.call(pathOf(call), toBytes(call.body), { signal, timeoutMs, maxBytes }), (reply) => {
          if (replies.push(reply) > 1) throw notOne();
        });
        if (replies.length === 0) throw notOne();
        return replies[0];
      }),
  };
}

export function directDial(transport: DirectTransport, maxBytes: number | undefined): Dial {
  return (method, first, receive, fail) => {
    const requests = new Queue<Uint8Array>();
    const controller = new AbortController();
    requests.push(first);
    readAll(transport.call(pathOf(method), requests, { signal: controller.signal, maxBytes }), receive).then(
      () => fail(new EnvelopeError("network", "the message stream ended")),
      fail,
    );
    return {
      send: (body) => requests.push(body),
      close() {
        controller.abort();
        requests.end();
      },
    };
  };
}

function pathOf({ service, method }: Pick<Call, "service" | "method">): string {
  return grpcPath(CODE_SERVICES[service], method);
}

async function readAll(replies: AsyncIterable<Uint8Array>, receive: (reply: Uint8Array) => void): Promise<void> {
  try {
    for await (const reply of replies) receive(reply);
  } catch (cause) {
    const { name, source, code, message, httpStatus } = cause as Error & {
      source: string;
      code: string;
      httpStatus?: number;
    };
    if (name !== "GrpcError") throw cause;
    const kind =
      source === "connection"
        ? "network"
        : code === "deadline_exceeded"
          ? "timeout"
          : source === "client" && code === "resource_exhausted"
            ? "too-large"
            : "remote";
    throw new EnvelopeError(kind, message, {
      status: code,
      httpStatus,
      cause: source === "connection" ? (cause as Error).cause : cause,
    });
  }
}

function notOne(): EnvelopeError {
  return new EnvelopeError("invalid-reply", "expected exactly one reply");
}
