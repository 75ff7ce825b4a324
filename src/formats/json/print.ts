import { enumNameOf, getField, isCodec, isDefault, isEnumeration, normalize, zeroOf } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { describe } from "../../support/describe.ts";
import { type Json, type JsonObject, jsonPieces } from "../../syntax/json.ts";
import { isWireError } from "../../wire/error.ts";
import { findAnyType, unknownAnyType } from "../any.ts";
import { type Conversion, FORMAT_OPTIONS, type FormatOptions, guardingStack, startConversion } from "../conversion.ts";
import { inside, invalidOption, SchemaError, tooDeep } from "../error.ts";
import { clash, isExtension, jsonFieldsNamed, jsonNameOf } from "../names.ts";
import { type WellKnown, wellKnownOf } from "../well-known.ts";
import { isNullValue, scalarJson } from "./scalars.ts";
import { durationText, fieldMaskText, type Time, timestampText } from "./string-forms.ts";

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

interface Printing extends Conversion, Omit<ToJsonOptions, "maxDepth"> {
  sawUnknown?: boolean;
}

const OPTION_NAMES = ["indent", "emitDefaults", "protoNames", "enumNumbers", "onUnknownFields"];
const MAX_INDENT = 100;

/**
 * A message as ProtoJSON. Unknown fields have no JSON form, and are left out.
 * @example toJson(Order, { id: 7n, placedAt: { seconds: 0 } }) // '{"id":"7","placedAt":"1970-01-01T00:00:00Z"}'
 */
export function toJson<Init>(type: Codec<unknown, Init>, value: NoInfer<Init>, options?: ToJsonOptions): string {
  const printing: Printing = startConversion(type, options, [...FORMAT_OPTIONS, ...OPTION_NAMES]);
  const { root, onUnknownFields } = printing;
  const indent = printing.indent ?? 0;
  if (!(indent >= 0 && indent <= MAX_INDENT)) {
    throw invalidOption(`indent must be a number from 0 to ${MAX_INDENT}, found ${describe(indent)}`);
  }
  if (onUnknownFields && typeof onUnknownFields !== "function")
    throw invalidOption("onUnknownFields must be a function");
  const text = guardingStack(() => {
    const json = messageJson(printing, root, normalize(root, value, printing), 0);
    return [...jsonPieces(json, " ".repeat(indent))].join("");
  });
  if (printing.sawUnknown) options?.onUnknownFields?.();
  return text;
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
      checkName(printing, type, field, name);
      object.set(name, fieldJson(printing, field, value, depth));
    } catch (error) {
      throw inside(name, error);
    }
  }
  return object;
}

/** Refuses a name under which the value could be read back into another field. */
function checkName({ protoNames }: Printing, type: Codec, field: FieldInfo, name: string): void {
  let meanings = jsonFieldsNamed(type, name);
  // A reader refuses a shared JSON name unless it too is told to use protoNames, so that case loses no value.
  if (protoNames && meanings.includes(field)) meanings = jsonFieldsNamed(type, name, true);
  const rival = meanings.find((other) => other !== field);
  if (!rival) return;
  const hint = rival.name === field.name ? "" : `; ${protoNames ? "leave out" : "use"} protoNames`;
  throw new SchemaError("invalid-value", clash(name, field, rival) + hint);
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
  // A copy of the type from a proto2 file has absent fields where the original has zeros.
  const values = type.fields.map(
    (field) => getField(message, field) ?? (kind === "Value" ? undefined : zeroOf(field.type)),
  );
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
  const type = findAnyType(url, printing);
  if (!type) throw new SchemaError("unknown-symbol", unknownAnyType(url));
  const json = messageJson(printing, type, unpack(printing, type, bytes), depth + 1);
  const fields: JsonObject = wellKnownOf(type) ? new Map([["value", json]]) : (json as JsonObject);
  if (fields.has("@type"))
    throw new SchemaError("invalid-value", `${type.name} has a field that is called "@type" too`);
  return new Map([["@type", url], ...fields]);
}

function unpack({ maxDepth, maxFields }: Printing, type: Codec, bytes: Uint8Array): AnyMessage {
  try {
    return type.decode(bytes, { maxDepth, maxFields, allowPartial: true });
  } catch (error) {
    if (!isWireError(error)) throw error;
    const { code, reason, message, limit } = error;
    if (code === "too-deep" || code === "too-large") throw new SchemaError(code, reason, {}, limit);
    throw new SchemaError("invalid-value", `the Any's bytes are no ${type.name}: ${message}`);
  }
}
