// The Code client over gRPC itself, with no envelopes. Its failures are still `EnvelopeError`s.

import { toBytes } from "../bytes/view.ts";
import { DEADLINE_ERRORS, EnvelopeError, type EnvelopeErrorCode } from "../envelope/error.ts";
import type { Call, Sender } from "../envelope/sender.ts";
import type { GrpcError } from "../grpc/error.ts";
import { CODE_SERVICES, grpcPath } from "../messages/method.ts";
import { withDeadline } from "../support/deadline.ts";
import { BarewireError } from "../support/error.ts";
import { onlyOne } from "../support/only-one.ts";
import { Queue } from "../support/queue.ts";
import type { Dial } from "./message-stream.ts";

/** The part of a gRPC transport that is used. */
export interface DirectTransport {
  readonly duplex: boolean;
  call(
    path: string,
    requests: Uint8Array | AsyncIterable<Uint8Array>,
    options: { signal: AbortSignal; timeoutMs?: number; maxBytes?: number },
  ): AsyncIterable<Uint8Array>;
}

export function grpcSender(transport: DirectTransport, timeoutMs: number, maxBytes: number | undefined): Sender {
  return {
    send: (call, { signal: outer } = {}) =>
      withDeadline(timeoutMs, outer, DEADLINE_ERRORS, (signal) => {
        const replies = transport.call(pathOf(call), toBytes(call.body), { signal, timeoutMs, maxBytes });
        return onlyOne(replies, notOneReply).catch((error) => Promise.reject(toEnvelopeError(error)));
      }),
  };
}

export function grpcDial(transport: DirectTransport, maxBytes: number | undefined): Dial {
  return (method, first, receive, fail) => {
    const requests = new Queue<Uint8Array>();
    const controller = new AbortController();
    requests.push(first);
    readAll(transport.call(pathOf(method), requests, { signal: controller.signal, maxBytes }), receive).then(
      () => fail(new EnvelopeError("network", "the message stream ended")),
      (error) => fail(toEnvelopeError(error)),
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
  for await (const reply of replies) receive(reply);
}

/** `instanceof GrpcError` would put that class, about 0.2 kB, into the bundle of every Code client. */
function isGrpcError(error: unknown): error is GrpcError {
  return error instanceof BarewireError && error.name === "GrpcError";
}

function toEnvelopeError(error: unknown): unknown {
  if (!isGrpcError(error)) return error;
  const { source, code, message, problem, limit, httpStatus, cause } = error;
  return new EnvelopeError(envelopeCodeOf(error), (limit && problem) ?? message, {
    limit,
    status: code,
    httpStatus,
    cause: source === "connection" ? cause : error,
  });
}

function envelopeCodeOf({ source, code }: GrpcError): EnvelopeErrorCode {
  if (source === "connection") return "network";
  if (code === "deadline_exceeded") return "timeout";
  return source === "client" && code === "resource_exhausted" ? "too-large" : "remote";
}

function notOneReply(found: string): EnvelopeError {
  return new EnvelopeError("invalid-reply", `expected exactly one reply, found ${found}`);
}
