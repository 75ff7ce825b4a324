// The looser forms that `encode` takes for messages, enums and maps, turned into those that `decode` gives.

import { kindOf } from "../support/describe.ts";
import { suggestIfTypo } from "../support/options.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { isInherited } from "./reflect.ts";
import type { AnyMessage, Enumeration } from "./types.ts";

/** Takes a class instance, getters included, and refuses an array, a promise and the like. */
export function plainCopy(
  { name, properties }: { name: string; properties: readonly string[] },
  message: AnyMessage,
): AnyMessage {
  // A class that implements a map or a set may have no key of its own, and must not pass for an empty message.
  const isCollection = Symbol.iterator in Object(message) && typeof message.has === "function";
  if (kindOf(message) !== "Object" || (isCollection && !properties.some((key) => key in message))) {
    throw invalidValue(`an object for ${name}`, message);
  }
  const copy = { ...message };
  for (const key of properties) {
    const value = Object.hasOwn(copy, key) ? copy[key] : message[key];
    if (!isInherited(key, value)) copy[key] = value;
  }
  return copy;
}

/** The number for one of an enum's names. Any value but a string is returned as it is. */
export function enumNumberOf({ name, values }: Enumeration, value: unknown): unknown {
  if (typeof value !== "string") return value;
  if (Object.hasOwn(values, value)) return values[value];
  const hint = suggestIfTypo(value, Object.keys(values));
  throw new WireError("invalid-value", `expected a number or a name of ${name}, found another string${hint}`);
}

/** A Map as it is, or another `ReadonlyMap` or a plain object as a Map. `zero` is the default of its keys. */
export function asMap(zero: unknown, value: unknown): ReadonlyMap<unknown, unknown> {
  if (!(value instanceof Map) && kindOf(value) !== "Map") return copyToMap(zero, value);
  const entries = value as ReadonlyMap<unknown, unknown>;
  try {
    // A Proxy passes for a Map, but unless it forwards the methods, each of them throws.
    entries.keys();
  } catch {
    throw new WireError("invalid-value", "expected a Map, found a Proxy that does not work as one");
  }
  return entries;
}

function copyToMap(zero: unknown, value: unknown): Map<unknown, unknown> {
  const given = value as ReadonlyMap<unknown, unknown>;
  const isIterable = Symbol.iterator in Object(value);
  const hasGet = typeof given?.get === "function";
  if (isIterable && hasGet) {
    const copy = new Map(given);
    // The sizes differ if a key came twice, as it can in URLSearchParams.
    if (copy.size === given.size) return copy;
  } else if (!isIterable && !hasGet && kindOf(value) === "Object") {
    return new Map(Object.entries(given).map(([key, item]) => [keyFromText(zero, key), item]));
  }
  throw invalidValue("a Map or a plain object", value);
}

/** An object's keys are strings. One that does not spell a key of the type stays a string, and is refused later. */
function keyFromText(zero: unknown, text: string): unknown {
  if (typeof zero === "number" && `${Number(text)}` === text) return Number(text);
  if (typeof zero === "boolean" && (text === "true" || text === "false")) return text === "true";
  return text;
}
