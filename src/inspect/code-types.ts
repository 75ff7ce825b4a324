// The Code API's messages by name, and the type of an envelope's body.
import { nearest } from "../bytes/nearest.ts";
import { printable } from "../bytes/printable.ts";
import type { Codec } from "../codec/types.ts";
import { RequestEnvelope, ResponseEnvelope } from "../envelope/envelopes.ts";
import * as messages from "../messages/index.ts";
import { InspectError } from "./error.ts";

const TYPES = [RequestEnvelope, ResponseEnvelope, ...Object.values(messages)].filter(
  (value) => "decode" in value,
) as Codec[];
const METHODS = [messages.Messaging, messages.MicroPayment, messages.Identity].flatMap(
  (service) => Object.values(service) as messages.Method[],
);

function codeTypeNames(): string[] {
  return TYPES.map(({ name }) => name).sort();
}

/** By its full name, such as "code.Message", or by the last part of that. */
export function findCodeType(name: string): Codec {
  const found = TYPES.find((type) => type.name === name || shortName(type.name) === name);
  if (found) return found;
  const near = nearest(shortName(name), codeTypeNames().map(shortName)).map((short) => findCodeType(short).name);
  const hint = near.length > 0 ? `near it: ${near.slice(0, 5).join(", ")}` : `there are ${codeTypeNames().join(", ")}`;
  throw new InspectError("invalid-option", `there is no type "${printable(name)}"; ${hint}`);
}

/** The request type of the method that an envelope names, if it is a known one. */
export function requestTypeOf(service: string, method: string): Codec | undefined {
  return METHODS.find((known) => known.service === service && known.method === method)?.request;
}

function shortName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}
