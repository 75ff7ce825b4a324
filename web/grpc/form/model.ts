// The form edits the request's JSON, held as a tree in which numbers keep their digits. Nothing here touches the page.
import { messageOf } from "../../../src/cli/core/error-message.ts";
import { enumNameOf, isCodec, isEnumeration, zeroOf } from "../../../src/codec/reflect.ts";
import type { Codec, FieldInfo, MapKeyType } from "../../../src/codec/types.ts";
import type { MessageFinder } from "../../../src/formats/conversion.ts";
import { type ErrorPlace, SchemaError } from "../../../src/formats/error.ts";
import { messageFromJson } from "../../../src/formats/json/parse.ts";
import { holdsNull, isNullValue, readByteArray, readEnum, readScalar } from "../../../src/formats/json/parse-scalar.ts";
import { jsonFieldsNamed, jsonNameOf, lastPart } from "../../../src/formats/names.ts";
import { wellKnownOf } from "../../../src/formats/well-known.ts";
import { type Json, JsonNumber, type JsonObject, jsonPieces, readJson } from "../../../src/syntax/json.ts";
import type { ScalarType } from "../../../src/wire/scalar-types.ts";

export type ValueType = FieldInfo["type"];

/** One place in the tree. Undefined means that nothing is there. A change is passed up to the root. */
export interface Slot {
  get(): Json | undefined;
  set(value: Json | undefined): void;
}

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** Like `barewire call`, this allows `//` comments, and takes an empty text for an empty object. */
export function parseJson(text: string): Json {
  const refuse = (problem: string, place?: ErrorPlace): Error => new SchemaError("invalid-json", problem, place);
  return readJson(text.trim() ? text : "{}", { blank: /[ \t\n\r]+|\/\/[^\n]*/y, refuse });
}

export function printJson(json: Json, indent = "  "): string {
  return [...jsonPieces(json, indent)].join("");
}

/** The object in a slot, or a new one. */
export function objectIn(slot: Slot): JsonObject {
  const value = slot.get();
  return value instanceof Map ? value : new Map();
}

/** The field that a key names, in either of its spellings. */
export function fieldNamed(type: Codec, key: string): FieldInfo | undefined {
  const fields = jsonFieldsNamed(type, key);
  return fields.length === 1 ? fields[0] : fields.find(({ name }) => name === key);
}

/** A field's key in the JSON. proto2 lets two fields share a JSON name, and those use their names in the schema. */
export function keyOf(type: Codec, field: FieldInfo): string {
  return fieldNamed(type, jsonNameOf(field)) === field ? jsonNameOf(field) : field.name;
}

/** A field of the message in `parent`. Setting a member of a oneof removes the others. Keys stay in field order. */
export function fieldSlot(parent: Slot, type: Codec, field: FieldInfo): Slot {
  const keyIn = (object: JsonObject): string =>
    object.has(field.name) && fieldNamed(type, field.name) === field ? field.name : keyOf(type, field);
  return {
    get() {
      const object = objectIn(parent);
      const value = object.get(keyIn(object));
      return value === null && !holdsNull(field) ? undefined : value;
    },
    set(value) {
      const object = objectIn(parent);
      const isReplaced = (other: FieldInfo | undefined): boolean =>
        other === field || (value !== undefined && field.oneof !== undefined && other?.oneof === field.oneof);
      const entries = [...object].filter(([key]) => !isReplaced(fieldNamed(type, key)));
      if (value !== undefined) entries.push([keyIn(object), value]);
      const numberOf = (key: string): number => fieldNamed(type, key)?.number ?? 0;
      parent.set(new Map(entries.sort(([one], [other]) => numberOf(one) - numberOf(other))));
    },
  };
}

/** One key of the object in `parent`. */
export function keySlot(parent: Slot, key: string): Slot {
  return {
    get: () => objectIn(parent).get(key),
    set(value) {
      const object = new Map(objectIn(parent));
      if (value === undefined) object.delete(key);
      else object.set(key, value);
      parent.set(object);
    },
  };
}

/** One item of the list in `parent`. Removing an item moves up those after it. */
export function itemSlot(parent: Slot, index: number): Slot {
  const items = (): Json[] => (parent.get() as Json[] | undefined) ?? [];
  return {
    get: () => items()[index],
    set: (value) => parent.set(value === undefined ? items().toSpliced(index, 1) : items().toSpliced(index, 1, value)),
  };
}

/** Wraps the slot of a list or a map, so that an empty one is left out of the JSON. */
export function absentIfEmpty(slot: Slot): Slot {
  const isEmpty = (value: Json | undefined): boolean =>
    (value instanceof Map ? value.size : (value as Json[])?.length) === 0;
  return { get: slot.get, set: (value) => slot.set(isEmpty(value) ? undefined : value) };
}

/** A map key that `object` does not have yet. Undefined if both keys of a bool map are taken. */
export function freeKey(keyType: MapKeyType, object: JsonObject): string | undefined {
  if (keyType === "bool") return ["false", "true"].find((key) => !object.has(key));
  for (let count = 0; ; count++) {
    const key = keyType === "string" ? `key${count ? count + 1 : ""}` : `${count}`;
    if (!object.has(key)) return key;
  }
}

/** The scalar type inside a wrapper, such as "int32" for an Int32Value. Any other type is returned as it is. */
export function unwrapped(type: ValueType): ValueType {
  return isCodec(type) && wellKnownOf(type) === "wrapper" ? type.fields[0].type : type;
}

/** What a field holds when it has just been set, or an item when it has just been added. */
export function initialValue(wrapped: ValueType): Json {
  const type = unwrapped(wrapped);
  if (type === "bool") return false;
  if (type === "string" || type === "bytes") return "";
  if (typeof type === "string") return fromInput(type, "0");
  if (isEnumeration(type)) return isNullValue(type) ? null : (enumNameOf(type, zeroOf(type)) ?? new JsonNumber("0"));
  switch (wellKnownOf(type)) {
    case "Timestamp":
      return now();
    case "Duration":
      return "0s";
    case "FieldMask":
      return "";
    case "ListValue":
      return [];
    case "Value":
      return null;
    default:
      return new Map();
  }
}

export function now(): string {
  return new Date().toISOString().replace(/\.\d+/, "");
}

/** What the user typed, as JSON. A 64-bit integer stays a string. So does a non-number, which `problemOf` reports. */
export function fromInput(type: ScalarType, text: string): Json {
  if (type === "string") return text;
  const trimmed = text.trim();
  return NUMBER.test(trimmed) && !type.endsWith("64") ? new JsonNumber(trimmed) : trimmed;
}

/** Undefined for a value that a text box cannot show, such as a list. */
export function toInput(json: Json | undefined): string | undefined {
  if (json === undefined) return "";
  if (json instanceof JsonNumber) return json.digits;
  return typeof json === "string" ? json : undefined;
}

/** Why a value does not suit a type, in the words of the parser that reads the whole request. */
export function problemOf(type: ValueType, json: Json | undefined, types?: MessageFinder): string | undefined {
  if (json === undefined) return undefined;
  try {
    if (type === "bytes" && Array.isArray(json)) readByteArray(json);
    else if (typeof type === "string") readScalar(type, json);
    else if (isCodec(type)) messageFromJson(type, json, { types, byteArrays: true });
    else readEnum(type, json);
    return undefined;
  } catch (error) {
    // The user typed into a text box and never saw a JSON string, so "found a string" would confuse them.
    return messageOf(error).replace(/, found a string$/, "");
  }
}

/** A field's type as a `.proto` file has it, with short names. */
export function typeLabelOf({ type, label, keyType }: FieldInfo): string {
  const name = typeof type === "string" ? type : lastPart(type.name);
  if (label === "map") return `map<${keyType}, ${name}>`;
  return label === "repeated" || label === "required" ? `${label} ${name}` : name;
}
