// Struct, to and from plain JSON objects.

import { clone } from "../codec/values.ts";
import { kindOf } from "../support/describe.ts";
import { within } from "../support/error.ts";
import { isPlainObject, type JsonObject, type JsonValue } from "../support/json-value.ts";
import { quote } from "../support/printable.ts";
import { guardStack } from "../support/stack.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { Struct, type StructInit, type Value } from "./struct.ts";

/**
 * Converts a plain object to a Struct. Throws a `WireError` for values that JSON cannot represent: undefined, NaN,
 * infinities, bigints, functions, symbols, class instances and circular references.
 * @example toStruct({ a: 1 }).fields.get("a") // { kind: { case: "numberValue", value: 1 } }
 */
export function toStruct(object: object): Struct {
  if (!isPlainObject(object)) throw notJson("a plain object", object);
  return guardStack(WireError, () => kindFor(object, new Set()).value as Struct);
}

/**
 * Converts a Struct to a plain object. Throws a `WireError` for a Value that has no kind, or holds NaN or an infinity.
 * @example fromStruct(toStruct({ tags: ["a", null] })) // { tags: ["a", null] }
 */
export function fromStruct(struct: StructInit): JsonObject {
  return guardStack(WireError, () => objectOf(clone(Struct, struct, { maxDepth: Number.POSITIVE_INFINITY })));
}

function kindFor(json: unknown, ancestors: Set<unknown>): NonNullable<Value["kind"]> {
  if (json === null) return { case: "nullValue", value: 0 };
  if (typeof json === "number") return { case: "numberValue", value: checkFinite(json) };
  if (typeof json === "string") return { case: "stringValue", value: json };
  if (typeof json === "boolean") return { case: "boolValue", value: json };
  if (ancestors.has(json)) throw new WireError("invalid-value", "the value contains itself");

  const valueFor = (item: unknown, key: string | number): Value => {
    ancestors.add(json);
    const kind = at(key, () => kindFor(item, ancestors));
    ancestors.delete(json);
    return { kind };
  };
  // Unlike `map`, `Array.from` visits holes.
  if (Array.isArray(json)) return { case: "listValue", value: { values: Array.from(json, valueFor) } };
  if (!isPlainObject(json)) throw notJson("a JSON value", json);
  const fields = new Map(Object.entries(json).map(([key, item]) => [key, valueFor(item, key)]));
  return { case: "structValue", value: { fields } };
}

/** `fromEntries` defines each key, so "__proto__" stays data. */
function objectOf({ fields }: Struct): JsonObject {
  return Object.fromEntries(Array.from(fields, ([key, value]) => [key, at(key, () => jsonOf(value))]));
}

function jsonOf({ kind }: Value): JsonValue {
  if (!kind) throw new WireError("invalid-value", "expected a Value with a kind, found an empty one");
  switch (kind.case) {
    case "nullValue":
      return null;
    case "numberValue":
      return checkFinite(kind.value);
    case "structValue":
      return objectOf(kind.value);
    case "listValue":
      return kind.value.values.map((item, index) => at(index, () => jsonOf(item)));
    default:
      return kind.value;
  }
}

/** Calls `convert`, and adds `key` to the path of any error that it throws. */
function at<T>(key: string | number, convert: () => T): T {
  try {
    return convert();
  } catch (error) {
    throw within(`[${typeof key === "string" ? quote(key) : key}]`, error);
  }
}

function checkFinite(number: number): number {
  if (!Number.isFinite(number)) throw invalidValue("a finite number", number);
  return number;
}

function notJson(expected: string, found: unknown): WireError {
  if (typeof found === "bigint") return new WireError("invalid-value", `expected ${expected}, found a bigint`);
  if (kindOf(found) !== "Object") return invalidValue(expected, found);
  return new WireError("invalid-value", `expected ${expected}, found an instance of a class`);
}
