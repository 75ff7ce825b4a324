// ProtoJSON as plain values, for what takes or gives those and not text: `Response.json`, a logger, a database.

import type { Codec } from "../../codec/types.ts";
import { describe, kindOf } from "../../support/describe.ts";
import { within } from "../../support/error.ts";
import { isPlainObject, type JsonValue } from "../../support/json-value.ts";
import { quote } from "../../support/printable.ts";
import { type JsonInput, JsonNumber } from "../../syntax/json.ts";
import { type JsonPath, objectToJson } from "../../syntax/object-to-json.ts";
import { guardConversion, SchemaError } from "../error.ts";
import { type FromJsonOptions, messageFromJson } from "./parse.ts";
import { type ToJsonOptions, toJson } from "./print.ts";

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
  // About how long the value's text would be. The default `maxFields` grows with it.
  let length = 0;
  const replace = (value: unknown, path: JsonPath): unknown => {
    length += 3 + textLength(path.at(-1)) + textLength(value);
    if (typeof value === "bigint") return new JsonNumber(`${value}`);
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (Number.isFinite(value) || Array.isArray(value) || isPlainObject(value)) return value;
    throw atPath(path, notJson(value));
  };
  const circular = (path: JsonPath): unknown =>
    atPath(path, new SchemaError("invalid-json", "the value contains itself"));
  const input = guardConversion(() => objectToJson(json, { replace, circular }) as JsonInput);
  return messageFromJson(type as Codec<unknown, never> as Codec, input, options, length) as Value;
}

function textLength(value: unknown): number {
  return typeof value === "string" ? value.length : 0;
}

function atPath(path: JsonPath, error: unknown): unknown {
  return path.reduceRight((inner, key) => {
    if (typeof key === "number") return within(`[${key}]`, inner);
    return within(/^\w+$/.test(key) ? key : `[${quote(key)}]`, inner);
  }, error);
}

function notJson(value: unknown): SchemaError {
  const found = kindOf(value) === "Object" ? "an instance of a class" : describe(value);
  const hint = typeof value === "number" ? `; write it as the string "${value}"` : "";
  return new SchemaError("invalid-json", `expected a JSON value, found ${found}${hint}`);
}
