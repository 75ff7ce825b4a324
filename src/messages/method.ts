import type { Codec } from "../codec/types.ts";

/** One call of the Code API. */
export interface Method<Request = Codec, Response = Codec> {
  /** The service's short name, as an envelope carries it. */
  readonly service: string;
  /** The method's name, starting in lower case, as an envelope carries it. */
  readonly method: string;
  readonly request: Request;
  readonly response: Response;
  /** Which side sends more than one message, if any does. */
  readonly stream?: "server" | "both";
}

export function method<Request, Response>(
  name: `${string}.${string}`,
  request: Request,
  response: Response,
  stream?: "server" | "both",
): Method<Request, Response> {
  const [service, method] = name.split(".");
  return { service, method, request, response, stream };
}
