// Helpers for message values. Protobuf defines copying, merging and equality by the wire format, and so do these: each
// goes through bytes. So they take all that `encode` takes, refuse what it refuses, and give what `decode` gives.

import { concatBytes, equalBytes } from "../bytes/view.ts";
import { suggestIfTypo } from "../support/options.ts";
import { quote } from "../support/printable.ts";
import { guardStack } from "../support/stack.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { type DepthOptions, maxDepthOf } from "../wire/limits.ts";
import { readFields } from "../wire/read-fields.ts";
import {
  emptyValueOf,
  enumNameOf,
  getField,
  isCodec,
  isEnumeration,
  type MessageType,
  messagesIn,
  setField,
  zeroOf,
} from "./reflect.ts";
import type { AnyMessage, Codec, DecodeOptions, Enumeration } from "./types.ts";

/**
 * Returns a complete message from a partial one. Defaults are filled in, and each field has the type that `decode`
 * gives it. Required fields may be missing.
 * @example create(Order, { id: 7, status: "PAID" }) // { id: 7n, status: 2, items: [] }
 */
export function create<Value, Init>(type: Codec<Value, Init>, init?: NoInfer<Init>, options?: DepthOptions): Value {
  return decodeAll(type, [init ?? ({} as Init)], options);
}

/**
 * Returns a deep copy that shares no memory with the original. Unknown fields are copied too.
 * @example clone(Order, order).items.push(item) // `order` is unchanged
 */
export function clone<Value, Init>(type: Codec<Value, Init>, value: NoInfer<Init>, options?: DepthOptions): Value {
  return decodeAll(type, [value], options);
}

/**
 * Returns a new message with `b` merged into `a`. Scalars that are set in `b` override, lists are appended, maps are
 * joined by key, and nested messages are merged recursively. Neither argument is modified.
 * @example merge(Point, { x: 1, y: 2 }, { y: 3 }) // { x: 1, y: 3 }
 */
export function merge<Value, Init>(
  type: Codec<Value, Init>,
  a: NoInfer<Init>,
  b: NoInfer<Init>,
  options?: DepthOptions,
): Value {
  return decodeAll(type, [a, b], options);
}

/**
 * Returns whether two values are the same message. The order of map entries is ignored, and NaN equals NaN. Values
 * differ if an optional field is set in only one of them, if a zero has a different sign, or if their unknown fields
 * differ.
 * @example equals(Point, { x: 1 }, { x: 1, y: 0 }) // true
 */
export function equals<Init>(
  type: Codec<unknown, Init>,
  a: NoInfer<Init>,
  b: NoInfer<Init>,
  options?: DepthOptions,
): boolean {
  const settings = { ...settingsOf(type, options), deterministic: true };
  const [left, right] = [a, b].map((value) => type.encode(value, settings));
  if (left.length !== right.length) return false;
  if (equalBytes(left, right)) return true;
  // They may still differ only in the order of unknown fields with different numbers.
  const [sortedLeft, sortedRight] = [left, right].map((bytes) => {
    const message = type.decode(bytes, settings) as AnyMessage;
    guardStack(WireError, () => sortUnknownFields(type, message, settings));
    return type.encode(message as Init, settings);
  });
  return equalBytes(sortedLeft, sortedRight);
}

/**
 * Returns the name of an enum's number, or undefined if it has none. If the number has several names, returns the
 * first.
 * @example enumName(Status, 2) // "PAID"
 */
export function enumName<Values extends Record<string, number>>(
  type: Enumeration<Values>,
  number: number | undefined,
): (keyof Values & string) | undefined {
  if (!isEnumeration(type as unknown)) throw invalidValue("an enumeration", type);
  return enumNameOf(type, number);
}

/**
 * Returns a field's value, or its default if the field is absent. The default is the one declared in proto2, or else
 * zero, the first number of a closed enum, or an empty message. `key` may also name a member of a oneof.
 * @example getOrDefault(Layer, layer, "extent") // 4096
 */
export function getOrDefault<Value, Key extends (keyof Value & string) | (string & {})>(
  type: Codec<Value, never>,
  message: NoInfer<Value>,
  key: Key,
): Key extends keyof Value ? NonNullable<Value[Key]> : unknown;
export function getOrDefault(type: Codec, message: AnyMessage, key: string): unknown {
  checkCodec(type);
  if (typeof message !== "object" || message === null) throw invalidValue(`an object for ${type.name}`, message);
  const field = type.fields.find((candidate) => candidate.key === key);
  if (!field) {
    const keys = type.fields.map((candidate) => candidate.key);
    const hint = suggestIfTypo(String(key), keys);
    throw new WireError("unknown-key", `${type.name} has no field ${quote(String(key))}${hint}`);
  }
  const value = getField(message, field) ?? emptyValueOf(field);
  if (value !== undefined) return value;
  if (isCodec(field.type)) return create(field.type);
  // A default that was declared by hand may be in a looser form, such as an enum's name.
  const holder = {};
  setField(holder, field, field.default ?? zeroOf(field.type));
  return getField(create(type, holder), field);
}

function checkCodec(type: unknown): void {
  if (!isCodec(type)) throw invalidValue("a codec", type);
}

/** `maxFields` guards against untrusted bytes. These values are already in memory, so the limit is turned off. */
function settingsOf(type: unknown, options: DepthOptions | undefined): DecodeOptions {
  checkCodec(type);
  return { maxDepth: maxDepthOf(options), allowPartial: true, maxFields: Number.POSITIVE_INFINITY };
}

/** Protobuf defines merging as decoding the concatenated bytes of the messages. */
function decodeAll<Value, Init>(type: Codec<Value, Init>, values: Init[], options: DepthOptions | undefined): Value {
  const settings = settingsOf(type, options);
  const parts = values.map((value) => type.encode(value, settings));
  return type.decode(parts.length === 1 ? parts[0] : concatBytes(parts), settings);
}

function sortUnknownFields(type: MessageType, message: AnyMessage, options: DepthOptions): void {
  for (const [innerType, inner] of messagesIn(type, message)) sortUnknownFields(innerType, inner, options);
  if (!message.$unknown) return;
  const bytes = concatBytes(message.$unknown);
  const fields = readFields(bytes, options).sort((a, b) => a.number - b.number);
  message.$unknown = fields.map(({ start, end }) => bytes.subarray(start, end));
}
