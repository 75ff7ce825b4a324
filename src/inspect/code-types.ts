// The Code API's messages by name, and the type of an envelope's body.
import type { Codec } from "../codec/types.ts";
import * as messages from "../entries/messages.ts";
import { RequestEnvelope, ResponseEnvelope } from "../envelope/envelopes.ts";
import { lookUp } from "../schema/lookup.ts";
import type { Schema } from "../schema/schema.ts";

export const CODE_TYPES = [RequestEnvelope, ResponseEnvelope, ...Object.values(messages)].filter(
  (value) => "decode" in value,
) as Codec[];
const METHODS = [messages.Messaging, messages.MicroPayment, messages.Identity].flatMap(
  (service) => Object.values(service) as messages.Method[],
);

/** By its full name, such as "code.Message", or by a unique end of that. `types` come before Code's own. */
export function findType(name: string, types: Schema | readonly Codec[] = []): Codec {
  if (!("list" in types)) return lookUp([...types, ...CODE_TYPES], name, "type");
  return CODE_TYPES.find((type) => type.name === name && !types.findMessage(name)) ?? types.message(name);
}

/** The request type of the method that an envelope names, if it is a known one. */
export function requestTypeOf(service: string, method: string): Codec | undefined {
  return METHODS.find((known) => known.service === service && known.method === method)?.request;
}
