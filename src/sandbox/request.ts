// The checks that every call to the sandbox shares.
import { toBase58 } from "../bytes/base58.ts";
import type { Codec } from "../codec/types.ts";
import { invalidArgument, rule, ServerError } from "../grpc/server-error.ts";
import { IntentError } from "../intents/error.ts";
import { WireError } from "../wire/error.ts";

export function readRequest<Request>(codec: Codec<Request, never>, body: Uint8Array): Request {
  const request = codec.decode(body);
  // Encoding is what checks the length of every key, id and signature.
  codec.encode(request as never);
  return request;
}

/** Unreadable bytes and broken rules are `invalid_argument`. */
export function toRefusal(error: unknown): unknown {
  return error instanceof WireError || error instanceof IntentError ? invalidArgument(error.message) : error;
}

/** A field that must be there, in base58. */
export function present(name: string, wrapper: { value: Uint8Array } | undefined): string {
  rule(wrapper, `${name} is missing`);
  return toBase58(wrapper.value);
}

export async function authenticate(verdict: Promise<boolean>): Promise<void> {
  if (!(await verdict)) throw new ServerError("unauthenticated", "the signature is wrong");
}
