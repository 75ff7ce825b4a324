import { emptyMessage, isCodec, isEnumeration, missingField, setField } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { JSON_WORD, type Json, JsonNumber, readJson } from "../../syntax/json.ts";
import { type Syntax, Tokens } from "../../syntax/tokens.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { findAnyType, unknownAnyType } from "../any.ts";
import { inside, SchemaError, tooDeep } from "../error.ts";
import { fieldFinder, jsonNameOf } from "../names.ts";
import type { ParseOptions } from "../text/parse.ts";
import { type WellKnown, wellKnownOf } from "../well-known.ts";
import { parseFieldMask } from "./field-mask.ts";
import { expected, isNullValue, readEnum, readScalar, readString } from "./scalars.ts";
import { parseDuration, parseTimestamp } from "./time.ts";

interface Parsing extends ParseOptions {
  root: Codec;
  maxDepth: number;
}

const JSON_SYNTAX: Syntax = {
  blank: /[ \t\n\r]+/y,
  word: JSON_WORD,
  quotes: '"',
  refuse: (problem, place, tooDeep) => new SchemaError(tooDeep ? "too-deep" : "invalid-json", problem, place),
};

const findField = /* @__PURE__ */ fieldFinder((field) => [jsonNameOf(field), field.name]);

/**
 * Reads ProtoJSON. Either spelling of a name will do, and 64-bit integers are exact with or without quotes.
 * @example fromJson(Order, '{"id": 9007199254740993}').id // 9007199254740993n
 */
export function fromJson<Value>(type: Codec<Value, never>, text: string, options: ParseOptions = {}): Value {
  return messageFromJson(type as unknown as Codec, readJson(new Tokens(text, JSON_SYNTAX)), options) as Value;
}

export function messageFromJson(root: Codec, json: Json, options: ParseOptions = {}): AnyMessage {
  return readMessage({ ...options, maxDepth: options.maxDepth ?? MAX_DEPTH, root }, root, json, 0);
}

function readMessage(parsing: Parsing, type: Codec, json: Json, depth: number): AnyMessage {
  if (depth > parsing.maxDepth) throw tooDeep(parsing.maxDepth);
  const message = emptyMessage(type);
  const wellKnown = wellKnownOf(type);
  if (wellKnown) {
    for (const [index, value] of readWellKnown(parsing, wellKnown, type, json, depth).entries()) {
      if (value !== undefined) setField(message, type.fields[index], value);
    }
    return message;
  }
  if (!(json instanceof Map)) throw expected(`an object for ${type.name}`, json);
  const seen = new Set<FieldInfo>();
  for (const [name, item] of json) {
    const field = findField(type, name);
    if (!field) {
      if (parsing.ignoreUnknownFields) continue;
      throw invalid(`${type.name} has no field ${quote(name)}${suggest(name, type.fields.map(jsonNameOf))}`);
    }
    try {
      if (seen.has(field)) throw invalid("this field is given twice, under both of its names");
      seen.add(field);
      const value = item === null && !holdsNull(field) ? undefined : readField(parsing, field, item, depth);
      if (value === undefined) continue;
      if (field.oneof && message[field.oneof])
        throw invalid(`another member of the oneof "${field.oneof}" is given too`);
      setField(message, field, value);
    } catch (error) {
      throw inside(name, error);
    }
  }
  const missing = parsing.allowPartial ? undefined : missingField(type, message);
  if (missing) throw invalid(`${type.name} lacks its required field "${jsonNameOf(missing)}"`);
  return message;
}

/** For all other fields, null means absent. */
function holdsNull({ label, type }: FieldInfo): boolean {
  if (label === "repeated" || label === "map") return false;
  return isCodec(type) ? wellKnownOf(type) === "Value" : isEnumeration(type) && isNullValue(type);
}

function readField(parsing: Parsing, { label, type, keyType }: FieldInfo, json: Json, depth: number): unknown {
  if (label !== "repeated" && label !== "map") return readValue(parsing, type, json, depth);
  if (keyType ? !(json instanceof Map) : !Array.isArray(json)) throw expected(keyType ? "an object" : "a list", json);
  const items = new Map<unknown, unknown>();
  for (const [name, item] of (json as Json[] | Map<string, Json>).entries()) {
    try {
      const isBool = keyType === "bool" && (name === "true" || name === "false");
      const key = keyType ? readScalar(keyType, isBool ? name === "true" : `${name}`) : name;
      if (items.has(key)) throw invalid("this key is given twice");
      const value = readValue(parsing, type, item, keyType ? depth + 1 : depth);
      if (value !== undefined) items.set(key, value);
    } catch (error) {
      throw inside(`[${JSON.stringify(name)}]`, error);
    }
  }
  return keyType ? items : [...items.values()];
}

function readValue(parsing: Parsing, type: FieldInfo["type"], json: Json, depth: number): unknown {
  if (isCodec(type)) return readMessage(parsing, type, json, depth + 1);
  return isEnumeration(type) ? readEnum(type, json, parsing.ignoreUnknownFields) : readScalar(type, json);
}

/** The values of the type's fields, in number order. */
function readWellKnown(parsing: Parsing, kind: WellKnown, type: Codec, json: Json, depth: number): unknown[] {
  if (kind === "Any") return readAny(parsing, json, depth);
  if (kind === "Timestamp")
    return readForm(json, parseTimestamp, 'a time from the year 1 to 9999, such as "2025-01-31T12:00:00Z"');
  if (kind === "Duration") return readForm(json, parseDuration, 'a duration of up to 10,000 years, such as "1.5s"');
  if (kind === "FieldMask")
    return [readForm(json, parseFieldMask, 'paths in camel case, such as "user.displayName,photo"')];
  // A Value has a field for each kind of JSON value, in this order.
  const kinds = [
    json === null,
    json instanceof JsonNumber,
    typeof json === "string",
    typeof json === "boolean",
    json instanceof Map,
    true,
  ];
  const index = kind === "Value" ? kinds.indexOf(true) : 0;
  return [...new Array(index), readField(parsing, type.fields[index], json, depth)];
}

function readForm<Value>(json: Json, parse: (text: string) => Value | undefined, form: string): Value {
  const value = typeof json === "string" ? parse(readString(json)) : undefined;
  if (value === undefined) throw typeof json === "string" ? invalid(`expected ${form}`) : expected(form, json);
  return value;
}

function readAny(parsing: Parsing, json: Json, depth: number): unknown[] {
  if (!(json instanceof Map)) throw expected("an object for google.protobuf.Any", json);
  if (json.size === 0) return [];
  const url = json.get("@type");
  if (typeof url !== "string") throw invalid('an Any needs "@type", with a URL such as "type.googleapis.com/pkg.Type"');
  const type = findAnyType(url, parsing.root, parsing);
  if (!type) throw new SchemaError("unknown-symbol", unknownAnyType(url));
  const fields = new Map(json);
  fields.delete("@type");
  let content: Json | undefined = fields;
  if (wellKnownOf(type)) {
    content = fields.get("value");
    if (content === undefined || (fields.size > 1 && !parsing.ignoreUnknownFields)) {
      throw invalid(`an Any that holds ${type.name} has just the keys "@type" and "value"`);
    }
  }
  return [url, type.encode(readMessage(parsing, type, content, depth + 1), parsing)];
}

function invalid(problem: string): SchemaError {
  return new SchemaError("invalid-json", problem);
}
