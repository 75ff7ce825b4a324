// The looser forms that `encode` takes for enums and maps, turned into those that `decode` gives.
import { compareText, withoutLoneSurrogates } from "../bytes/utf8.ts";
import { kindOf } from "../support/describe.ts";
import { suggestIfTypo } from "../support/options.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { zeroOf } from "./reflect.ts";
import type { Enumeration, FieldInfo, MapKeyType } from "./types.ts";

/** The number for one of an enum's names. Any value but a string is returned as it is. */
export function enumNumberOf({ name, values }: Enumeration, value: unknown): unknown {
  if (typeof value !== "string") return value;
  if (Object.hasOwn(values, value)) return values[value];
  const hint = suggestIfTypo(value, Object.keys(values));
  throw new WireError("invalid-value", `expected a number or a name of ${name}, found another string${hint}`);
}

/** A Map as it is, or another `ReadonlyMap` or a plain object as a Map. */
export function asMap({ keyType }: FieldInfo, value: unknown): ReadonlyMap<unknown, unknown> {
  if (!(value instanceof Map) && kindOf(value) !== "Map") return copyToMap(zeroOf(keyType as MapKeyType), value);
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

/** What a valid key reads back as, in a map whose keys have this zero. */
export function decodedKey(zero: unknown, key: unknown): unknown {
  if (typeof zero === "bigint") return BigInt(key as bigint);
  return typeof key === "string" ? withoutLoneSurrogates(key) : key;
}

/** The order in which protoc writes a map's keys: numbers by value, false before true, and strings by their UTF-8. */
export function compareKeys(a: unknown, b: unknown): number {
  if (typeof a === "string") return compareText(a, b as string);
  // Equal keys need no order, as a map that has them is refused.
  return (a as number) < (b as number) ? -1 : 1;
}
