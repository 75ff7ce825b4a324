// Getting values into and out of messages, for any codec.
import { emptyValue, planOf } from "../codec/plan.ts";
import type { AnyMessage, Codec, FieldInfo } from "../codec/types.ts";
import type { DepthOptions } from "../wire/format.ts";

/** Any value that `encode` takes, checked and put in the form that `decode` gives. */
export function normalize(type: Codec, value: unknown, { maxDepth }: DepthOptions): AnyMessage {
  const options = { maxDepth, allowPartial: true };
  return type.decode(type.encode(value as AnyMessage, options), options);
}

/** A message as `decode` gives it for no bytes at all. */
export function emptyMessage(type: Codec): AnyMessage {
  const message: AnyMessage = {};
  for (const slot of planOf(type).filled) message[slot.property] = emptyValue(slot);
  return message;
}

/** Undefined if the field is absent. */
export function getField(message: AnyMessage, { oneof, key }: FieldInfo): unknown {
  if (oneof === undefined) return message[key];
  return message[oneof]?.case === key ? message[oneof].value : undefined;
}

export function setField(message: AnyMessage, { oneof, key }: FieldInfo, value: unknown): void {
  if (oneof === undefined) message[key] = value;
  else message[oneof] = { case: key, value };
}

/** Whether `encode` would leave the value out. It writes -0. */
export function isDefault({ label }: FieldInfo, value: unknown): boolean {
  if (value === undefined) return true;
  if (label === "optional" || label === "required") return false;
  if (value instanceof Map) return value.size === 0;
  return typeof value === "object"
    ? (value as unknown[]).length === 0
    : !value && !Object.is(value, -0) && !Number.isNaN(value);
}

/** The first required field that is absent. */
export function missingField(type: Codec, message: AnyMessage): FieldInfo | undefined {
  return planOf(type).required.find((slot) => message[slot.property] === undefined)?.info;
}

/** The message type that a map's entries have on the wire. */
export function entryType(type: Codec, { number }: FieldInfo): Codec {
  return planOf(type).byNumber[number]?.codec as Codec;
}
