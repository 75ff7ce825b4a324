// ProtoJSON as plain values, for what takes or gives those and not text: `Response.json`, a logger, a database.

import type { Codec } from "../../codec/types.ts";
import { describe, kindOf } from "../../support/describe.ts";
import { within } from "../../support/error.ts";
import { isPlainObject, type JsonValue } from "../../support/json-value.ts";
import { quote } from "../../support/printable.ts";
import { guardStack } from "../../support/stack.ts";
import { type JsonInput, JsonNumber } from "../../syntax/json.ts";
import { SchemaError } from "../error.ts";
import { type FromJsonOptions, messageFromJson } from "./parse.ts";
import { type ToJsonOptions, toJson } from "./print.ts";

interface Walk {
  ancestors: Set<unknown>;
  /** About how long the value's text would be. The default `maxFields` grows with it. */
  length: number;
}

/**
 * Converts a message to ProtoJSON as a plain value, which is safe to pass to `JSON.stringify`. 64-bit integers become
 * strings, so they are not rounded.
 * @example toJsonValue(Order, { id: 7n, placedAt: { seconds: 0 } }) // { id: "7", placedAt: "1970-01-01T00:00:00Z" }
 */
export function toJsonValue<Init>(
  type: Codec<unknown, Init>,
  value: NoInfer<Init>,
  options?: ToJsonOptions,
): JsonValue {
  return JSON.parse(toJson(type, value, options));
}

/**
 * Converts already parsed ProtoJSON to a message. A 64-bit integer beyond 2^53 must be a string or a bigint, because a
 * number may have been rounded. A property whose value is undefined counts as absent.
 * @example fromJsonValue(Order, { id: "9007199254740993" }).id // 9007199254740993n
 */
export function fromJsonValue<Value>(type: Codec<Value, never>, json: unknown, options?: FromJsonOptions): Value {
  const walk = { ancestors: new Set(), length: 0 };
  const input = guardStack(SchemaError, () => inputOf(walk, json));
  return messageFromJson(type as Codec<unknown, never> as Codec, input, options, walk.length) as Value;
}

function inputOf(walk: Walk, json: unknown): JsonInput {
  walk.length += typeof json === "string" ? json.length + 3 : 3;
  if (json === null || typeof json === "string" || typeof json === "boolean") return json;
  if (typeof json === "bigint") return new JsonNumber(`${json}`);
  if (Object.is(json, -0)) return new JsonNumber("-0");
  if (typeof json === "number" && Number.isFinite(json)) return json;
  if (!Array.isArray(json) && !isPlainObject(json)) throw notJson(json);
  if (walk.ancestors.has(json)) throw new SchemaError("invalid-json", "the value contains itself");
  walk.ancestors.add(json);
  // Unlike `map`, `Array.from` visits holes.
  const input = Array.isArray(json) ? Array.from(json, (item, index) => itemOf(walk, item, index)) : mapOf(walk, json);
  walk.ancestors.delete(json);
  return input;
}

function mapOf(walk: Walk, object: Record<string, unknown>): JsonInput {
  const map = new Map<string, JsonInput>();
  for (const [key, item] of Object.entries(object)) {
    walk.length += key.length;
    if (item !== undefined) map.set(key, itemOf(walk, item, key));
  }
  return map;
}

function itemOf(walk: Walk, item: unknown, key: string | number): JsonInput {
  try {
    return inputOf(walk, item);
  } catch (error) {
    if (typeof key === "number") throw within(`[${key}]`, error);
    throw within(/^\w+$/.test(key) ? key : `[${quote(key)}]`, error);
  }
}

function notJson(value: unknown): SchemaError {
  const found = kindOf(value) === "Object" ? "an instance of a class" : describe(value);
  const hint = typeof value === "number" ? `; write it as the string "${value}"` : "";
  return new SchemaError("invalid-json", `expected a JSON value, found ${found}${hint}`);
}
