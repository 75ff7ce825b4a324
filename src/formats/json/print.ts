import { enumNameOf, getField, isCodec, isDefault, isEnumeration, normalize } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { type Json, type JsonObject, jsonPieces } from "../../syntax/json.ts";
import { WireError } from "../../wire/error.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { type FormatOptions, findAnyType, unknownAnyType } from "../any.ts";
import { inside, SchemaError, tooDeep } from "../error.ts";
import { isExtension, jsonNameOf } from "../names.ts";
import { type WellKnown, wellKnownOf } from "../well-known.ts";
import { fieldMaskText } from "./field-mask.ts";
import { isNullValue, scalarJson } from "./scalars.ts";
import { durationText, type Time, timestampText } from "./time.ts";

export interface ToJsonOptions extends FormatOptions {
  /** The spaces for each level. With none, the text is one line. */
  indent?: number;
  /** Also print zeros, empty strings, empty lists and empty maps, for fields that have no presence. */
  emitDefaults?: boolean;
  /** Name fields as the `.proto` file does, instead of in camel case. */
  protoNames?: boolean;
  /** Print enums as numbers. */
  enumNumbers?: boolean;
  /** Called once if unknown fields were left out. */
  onUnknownFields?(): void;
}

interface Printing extends ToJsonOptions {
  root: Codec;
  sawUnknown?: boolean;
  maxDepth: number;
}

/**
 * A message as ProtoJSON. Unknown fields have no JSON form, and are left out.
 * @example toJson(Order, { id: 7n, placedAt: { seconds: 0 } }) // '{"id":"7","placedAt":"1970-01-01T00:00:00Z"}'
 */
export function toJson<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options: ToJsonOptions = {}): string {
  const root = type as Codec;
  const printing: Printing = { ...options, maxDepth: options.maxDepth ?? MAX_DEPTH, root };
  const json = messageJson(printing, root, normalize(root, value, options), 0);
  if (printing.sawUnknown) options.onUnknownFields?.();
  return [...jsonPieces(json, "".padEnd(options.indent ?? 0))].join("");
}

function messageJson(printing: Printing, type: Codec, message: AnyMessage, depth: number): Json {
  // Each Any starts a new decoding, so only this count sees all the levels.
  if (depth > printing.maxDepth) throw tooDeep(printing.maxDepth);
  if (message.$unknown) printing.sawUnknown = true;
  const wellKnown = wellKnownOf(type);
  if (wellKnown) return wellKnownJson(printing, wellKnown, type, message, depth);
  const object: JsonObject = new Map();
  for (const field of type.fields) {
    const value = getField(message, field);
    if (value === undefined) continue;
    if (isDefault(field, value) && (!printing.emitDefaults || isExtension(field.name))) continue;
    const name = printing.protoNames ? field.name : jsonNameOf(field);
    try {
      if (object.has(name)) throw new SchemaError("invalid-value", "two fields have this JSON name; use protoNames");
      object.set(name, fieldJson(printing, field, value, depth));
    } catch (error) {
      throw inside(name, error);
    }
  }
  return object;
}

function fieldJson(printing: Printing, { label, type }: FieldInfo, value: unknown, depth: number): Json {
  const itemJson = (item: unknown, key: unknown): Json => {
    try {
      return valueJson(printing, type, item, depth);
    } catch (error) {
      throw inside(`[${typeof key === "string" ? JSON.stringify(key) : key}]`, error);
    }
  };
  if (label === "repeated") return (value as unknown[]).map(itemJson);
  if (label !== "map") return valueJson(printing, type, value, depth);
  return new Map([...(value as Map<unknown, unknown>)].map(([key, item]) => [`${key}`, itemJson(item, key)]));
}

function valueJson(printing: Printing, type: FieldInfo["type"], value: unknown, depth: number): Json {
  if (isCodec(type)) return messageJson(printing, type, value as AnyMessage, depth + 1);
  if (!isEnumeration(type)) return scalarJson(type, value);
  if (isNullValue(type)) return null;
  return (printing.enumNumbers ? undefined : enumNameOf(type, value)) ?? scalarJson("int32", value);
}

function wellKnownJson(printing: Printing, kind: WellKnown, type: Codec, message: AnyMessage, depth: number): Json {
  const values = type.fields.map((field) => getField(message, field));
  if (kind === "Timestamp") return timestampText(values as Time);
  if (kind === "Duration") return durationText(values as Time);
  if (kind === "FieldMask") return fieldMaskText(values[0] as string[]);
  if (kind === "Any") return anyJson(printing, values[0] as string, values[1] as Uint8Array, depth);
  // The rest are written as their one field, or as the one that is set.
  const index = values.findIndex((value) => value !== undefined);
  if (kind === "Value" && (index < 0 || !Number.isFinite(values[1] ?? 0))) {
    throw new SchemaError("invalid-value", "JSON cannot hold a Value that is unset, NaN or infinite");
  }
  return fieldJson(printing, type.fields[index], values[index], depth);
}

function anyJson(printing: Printing, url: string, bytes: Uint8Array, depth: number): Json {
  if (!url && bytes.length === 0) return new Map();
  const type = findAnyType(url, printing.root, printing);
  if (!type) throw new SchemaError("unknown-symbol", unknownAnyType(url));
  const json = messageJson(printing, type, unpack(type, bytes, printing.maxDepth), depth + 1);
  const fields: Iterable<[string, Json]> = wellKnownOf(type) ? [["value", json]] : (json as JsonObject);
  return new Map([["@type", url], ...fields]);
}

function unpack(type: Codec, bytes: Uint8Array, maxDepth: number): AnyMessage {
  try {
    return type.decode(bytes, { maxDepth, allowPartial: true });
  } catch (error) {
    throw error instanceof WireError
      ? new SchemaError("invalid-value", `the Any's bytes are no ${type.name}: ${error.message}`)
      : error;
  }
}
