// The checks that every call to the sandbox shares.
import { toBase58 } from "../bytes/base58.ts";
import type { Codec } from "../codec/types.ts";
import { ensure, invalidArgument, ServerError } from "../grpc/server-error.ts";
import { IntentError } from "../intents/error.ts";
import { WireError } from "../wire/error.ts";

export function readRequest<Request>(codec: Codec<Request, never>, body: Uint8Array): Request {
  const request = codec.decode(body);
  // Encoding is what checks the length of every key, id and signature.
  codec.encode(request as never);
  return request;
}

/** Throws the errors for undecodable bytes and for broken rules as `invalid_argument`, and others as they are. */
export function refuseRequest(error: unknown): never {
  throw error instanceof WireError || error instanceof IntentError ? invalidArgument(error.message) : error;
}

/** Returns the field's value in base58, and refuses the request if the field is missing. */
export function requireField(name: string, wrapper: { value: Uint8Array } | undefined): string {
  ensure(wrapper, `${name} is missing`);
  return toBase58(wrapper.value);
}

export async function authenticate(verdict: Promise<boolean>, signature = "the signature"): Promise<void> {
  if (!(await verdict)) throw new ServerError("unauthenticated", `${signature} is wrong`);
}
