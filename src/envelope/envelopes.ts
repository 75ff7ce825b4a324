import { enumeration, field, optional } from "../codec/declare.ts";
import type { Infer } from "../codec/infer.ts";
import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";
import { requestTypeOf } from "../messages/request-type.ts";
import { printable } from "../support/printable.ts";
import { EnvelopeError, type EnvelopeErrorDetails } from "./error.ts";

/** A call to Code over HTTP: the service, the method and the encoded request. */
export const RequestEnvelope = message("code.Request", {
  // This field has presence, because some clients leave it out and others write it empty, as 0a00.
  version: optional(1, "string"),
  service: field(2, "string"),
  method: field(3, "string"),
  body: field(4, "bytes", { holds: requestTypeOf }),
});

/** Whether a `ResponseEnvelope` reports success or a failure. */
export const ResponseResult = enumeration("code.Response.Result", { OK: 0, ERROR: 1 });

/** The reply to a `RequestEnvelope`: the encoded response, or the reason for a failure. */
export const ResponseEnvelope = message("code.Response", {
  result: field(1, ResponseResult),
  // A reply does not name its method, so the type of its body is left to a guess.
  body: field(2, "bytes", { holds: () => undefined }),
  message: field(3, "string"),
});

/** Returns the body of an OK envelope, and throws for anything else. */
export function openEnvelope(bytes: Uint8Array, details: EnvelopeErrorDetails = {}): Uint8Array {
  let envelope: Infer<typeof ResponseEnvelope>;
  try {
    envelope = ResponseEnvelope.decode(bytes);
  } catch (cause) {
    throw noEnvelope((cause as Error).message, { ...details, cause });
  }
  const { result, body, message, $unknown } = envelope;
  if (result === ResponseResult.values.ERROR) {
    const status = /^\[(\w+)\]/.exec(message)?.[1];
    const text = printable(message.slice(0, 1000)) || "no reason was given";
    throw new EnvelopeError("remote", `the server refused the call: ${text}`, { ...details, status });
  }
  if (result !== ResponseResult.values.OK) throw noEnvelope(`its result is ${result}`, details);
  // Short text such as "hi" is valid protobuf by chance, and must not pass for an empty OK.
  if ($unknown && body.length === 0) throw noEnvelope("it has fields that an envelope does not", details);
  return body;
}

export function decodeReply<Reply>(codec: Pick<Codec<Reply>, "decode">, body: Uint8Array): Reply {
  try {
    return codec.decode(body);
  } catch (cause) {
    throw new EnvelopeError("invalid-reply", `the reply's body cannot be read: ${(cause as Error).message}`, { cause });
  }
}

export function noEnvelope(problem: string, details: EnvelopeErrorDetails): EnvelopeError {
  return new EnvelopeError("invalid-reply", `the reply is not an envelope: ${problem}`, details);
}
