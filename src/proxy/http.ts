// The HTTP side of Code's proxy: one Request envelope in, one Response envelope out.

import { collect } from "../bytes/stream.ts";
import type { Bytes } from "../bytes/view.ts";
import type { Infer } from "../codec/infer.ts";
import { RequestEnvelope, ResponseEnvelope, ResponseResult } from "../envelope/envelopes.ts";
import { ensure, invalidArgument, ServerError } from "../grpc/server-error.ts";
import { describe } from "../support/describe.ts";
import type { Limit } from "../support/error.ts";
import { MAX_BODY_BYTES } from "../support/handler.ts";
import { WireError } from "../wire/error.ts";

export type Envelope = Infer<typeof RequestEnvelope>;
export type Dispatch = (call: Envelope) => Promise<Uint8Array>;

export const CORS = { "access-control-allow-origin": "*" };

export function answerPreflight(request: Request): Response {
  const headers = {
    ...CORS,
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": request.headers.get("access-control-request-headers") ?? "content-type",
  };
  return new Response(null, { status: 204, headers });
}

/** As on Code's proxy, a refused call is HTTP 200 and an unreadable request is HTTP 500, both with an ERROR envelope. */
export async function answerEnvelope(request: Request, dispatch: Dispatch, limit?: Limit): Promise<Response> {
  const maxBytes = limit?.value ?? MAX_BODY_BYTES;
  const bytes = await collect(request.body, maxBytes);
  let failureStatus = bytes ? 500 : 413;
  try {
    if (!bytes) {
      throw new ServerError("resource_exhausted", `the request is over the limit of ${maxBytes} bytes`, { limit });
    }
    const call = readEnvelope(bytes);
    failureStatus = 200;
    return reply(200, ResponseEnvelope.encode({ body: await dispatch(call) }));
  } catch (error) {
    if (!(error instanceof ServerError)) throw error;
    return reply(failureStatus, errorEnvelope(error));
  }
}

export function readEnvelope(bytes: Uint8Array): Envelope {
  try {
    return RequestEnvelope.decode(bytes);
  } catch (error) {
    throw error instanceof WireError ? invalidArgument(`the request is not an envelope: ${error.message}`) : error;
  }
}

export function errorEnvelope({ code, message }: ServerError): Bytes {
  return ResponseEnvelope.encode({ result: ResponseResult.values.ERROR, message: `[${code}] ${message}` });
}

/** A worker passes its environment as the second argument of `fetch`, so `init` counts only beside a URL. */
export function toRequest(input: Request | string | URL, init: RequestInit | undefined): Request {
  if (typeof input !== "string" && !(input instanceof URL)) {
    ensure(typeof input?.url === "string" && input.headers, `expected a Request or a URL, found ${describe(input)}`);
    return input;
  }
  try {
    return new Request(input, init);
  } catch {
    // The platform's message may quote a header or the URL, which may hold a secret.
    throw invalidArgument("expected an absolute URL, and options that fetch takes");
  }
}

function reply(status: number, envelope: Bytes): Response {
  return new Response(envelope, { status, headers: { ...CORS, "content-type": "application/octet-stream" } });
}
