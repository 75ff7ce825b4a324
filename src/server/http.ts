// The HTTP side of Code's proxy: one Request envelope in, one Response envelope out.
import { collect } from "../bytes/stream.ts";
import type { Infer, InferInit } from "../codec/infer.ts";
import { RequestEnvelope, ResponseEnvelope, ResponseResult } from "../envelope/envelopes.ts";
import { WireError } from "../wire/error.ts";
import { ServerError } from "./error.ts";

export type Dispatch = (call: Infer<typeof RequestEnvelope>) => Promise<Uint8Array>;

const MAX_BODY_BYTES = 1_048_576;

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
export async function answerEnvelope(request: Request, dispatch: Dispatch): Promise<Response> {
  const bytes = await collect(request.body, MAX_BODY_BYTES);
  if (!bytes) {
    return refuse(
      413,
      new ServerError("resource_exhausted", `the request is over the limit of ${MAX_BODY_BYTES} bytes`),
    );
  }
  let call: Infer<typeof RequestEnvelope>;
  try {
    call = RequestEnvelope.decode(bytes);
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    return refuse(500, new ServerError("invalid_argument", `the request is no envelope: ${error.message}`));
  }
  try {
    return reply(200, { body: await dispatch(call) });
  } catch (error) {
    if (!(error instanceof ServerError)) throw error;
    return refuse(200, error);
  }
}

function refuse(status: number, { code, message }: ServerError): Response {
  return reply(status, { result: ResponseResult.values.ERROR, message: `[${code}] ${message}` });
}

function reply(status: number, envelope: InferInit<typeof ResponseEnvelope>): Response {
  const headers = { ...CORS, "content-type": "application/octet-stream" };
  return new Response(ResponseEnvelope.encode(envelope), { status, headers });
}
