import { isBase58Key } from "../../bytes/base58.ts";
import { planOf } from "../../codec/plan.ts";
import { isCodec, missingField, setField } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo, MapKeyType } from "../../codec/types.ts";
import { kindOf } from "../../support/describe.ts";
import { within } from "../../support/error.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { checkStack } from "../../support/stack.ts";
import { type JsonInput, JsonNumber, MAX_JSON_DEPTH, readJson } from "../../syntax/json.ts";
import type { JsonSyntax } from "../../syntax/scan-json.ts";
import { findAnyType, unknownAnyType } from "../any.ts";
import { newMessage, PARSE_OPTIONS, type ParseOptions, type Parsing, startParsing } from "../conversion.ts";
import { guardConversion, SchemaError, tooDeep, withRemedy } from "../error.ts";
import { tryFromJson } from "../fast/from-json.ts";
import { clash, jsonFieldsNamed, jsonNameOf } from "../names.ts";
import { parsedAs } from "../scalars.ts";
import { type WellKnown, wellKnownOf } from "../well-known.ts";
import { expected, holdsNull, readByteArray, readEnum, readMapKey, readScalar, readString } from "./parse-scalar.ts";
import { parseDuration, parseFieldMask, parseTimestamp } from "./string-forms.ts";

/** Options for `fromJson` and `fromJsonValue`. */
export interface FromJsonOptions extends ParseOptions {
  /** If a key is the `.proto` name of one field and the JSON name of another, reads it as the `.proto` name. */
  protoNames?: boolean;
  /** Also accepts bytes as an array of numbers, such as `[1, 2, 255]`, which standard ProtoJSON does not allow. */
  byteArrays?: boolean;
}

const JSON_OPTIONS = [...PARSE_OPTIONS, "protoNames", "byteArrays"];

/** The keys and indexes that lead to a value, from the last to the first. */
type Path = { step: string | number; inBrackets: boolean; parent: Path } | undefined;

/** A message that is already linked into the result, but whose fields have not been read yet. */
interface Unread {
  type: Codec;
  json: JsonInput;
  message: AnyMessage;
  depth: number;
  path: Path;
}

/** How pasted JSON differs from the standard. */
interface Dialect extends Pick<JsonSyntax, "blank"> {
  checkField?: (field: FieldInfo, json: JsonInput) => void;
}

interface JsonParsing extends Parsing, Pick<FromJsonOptions, "protoNames" | "byteArrays">, Dialect {
  unread: Unread[];
  /** The path of the value that is being read. */
  path: Path;
}

/**
 * Parses ProtoJSON text into a message. A key can be a field's JSON name or its `.proto` name. 64-bit integers are read
 * exactly, with or without quotes. Throws a `SchemaError` for invalid input.
 * @example fromJson(Order, '{"id": 9007199254740993}').id // 9007199254740993n
 */
export function fromJson<Value>(type: Codec<Value, never>, text: string, options?: FromJsonOptions): Value {
  const parsing = startJson(type, text?.length || 0, options);
  if (typeof text === "object" && kindOf(text) === "Object") {
    throw invalid("expected text, found an Object; use fromJsonValue for a parsed value");
  }
  const readTree = (type: Codec, json: JsonInput, depth: number): AnyMessage => readWhole(parsing, type, json, depth);
  const message = typeof text === "string" ? guardConversion(() => tryFromJson(parsing, text, readTree)) : undefined;
  return (message ?? readText(type, text, options, {})) as Value;
}

/** Parses JSON as people paste it from documentation, with bytes as lists of numbers and with `//` comments. */
export function fromPastedJson(type: Codec, text: string, options?: FromJsonOptions): AnyMessage {
  const dialect = { blank: /[ \t\n\r]+|\/\/[^\n]*/y, checkField: refuseBase58 };
  return readText(type, text, { ...options, byteArrays: true }, dialect);
}

/** Base58 is also valid base64, so an id or a key in base58 would silently be read as other bytes. */
function refuseBase58({ showAs }: FieldInfo, json: JsonInput): void {
  if (showAs !== "base58" || typeof json !== "string" || !isBase58Key(json)) return;
  throw invalid(
    'this looks like base58; give padded base64, or the list that "barewire convert --in base58 --out decimal" prints',
  );
}

/** `fromJson` for JSON that has been parsed already. */
export function messageFromJson(root: Codec, json: JsonInput, options?: FromJsonOptions, inputLength = 0): AnyMessage {
  return guardConversion(() => readRoot(startJson(root, inputLength, options), json));
}

function readText(type: unknown, text: string, options: FromJsonOptions | undefined, dialect: Dialect): AnyMessage {
  const parsing = Object.assign(startJson(type, text?.length || 0, options), dialect);
  const { maxDepth, blank } = parsing;
  const refuse: JsonSyntax["refuse"] = (problem, place, isTooDeep) =>
    isTooDeep ? tooDeep(maxDepth, place) : new SchemaError("invalid-json", problem, place);
  // A message takes at most two levels of JSON: an object in a list.
  const maxJsonDepth = Math.max(MAX_JSON_DEPTH, 2 * (maxDepth + 1));
  return guardConversion(() => readRoot(parsing, readJson(text, { blank, refuse }, maxJsonDepth)));
}

function startJson(type: unknown, inputLength: number, options: FromJsonOptions | undefined): JsonParsing {
  return Object.assign(startParsing(type, inputLength, options, JSON_OPTIONS), { unread: [], path: undefined });
}

function readRoot(parsing: JsonParsing, json: JsonInput): AnyMessage {
  try {
    return readWhole(parsing, parsing.root, json, 0);
  } catch (error) {
    throw parsing.path ? within(pathText(parsing.path), error) : error;
  }
}

function pathText(path: Path): string {
  let text = "";
  for (let at = path; at; at = at.parent) {
    const step = at.inBrackets ? `[${JSON.stringify(at.step)}]` : at.step;
    // An index, a map's key and an extension's name are in brackets, and have no dot before them.
    const dot = text && text[0] !== "[" ? "." : "";
    text = step + dot + text;
  }
  return text;
}

/** Inner messages wait in a queue and not on the call stack, so that only `maxDepth` limits their nesting. */
function readWhole(parsing: JsonParsing, type: Codec, json: JsonInput, depth: number): AnyMessage {
  checkStack(depth);
  const { unread: outer, path } = parsing;
  parsing.unread = [];
  const message = enqueue(parsing, type, json, depth);
  for (const next of parsing.unread) readFields(parsing, next);
  parsing.unread = outer;
  parsing.path = path;
  return message;
}

function enqueue(parsing: JsonParsing, type: Codec, json: JsonInput, depth: number): AnyMessage {
  if (depth > parsing.maxDepth) throw tooDeep(parsing.maxDepth);
  const message = newMessage(parsing, planOf(type));
  parsing.unread.push({ type, json, message, depth, path: parsing.path });
  return message;
}

function readFields(parsing: JsonParsing, { type, json, message, depth, path }: Unread): void {
  parsing.path = path;
  const wellKnown = wellKnownOf(type);
  if (wellKnown) {
    for (const [index, value] of readWellKnown(parsing, wellKnown, type, json, depth).entries()) {
      const field = type.fields[index];
      if (value !== undefined) setField(message, field, parsedAs(value, field.decodeAs, invalid));
    }
    return;
  }
  if (!(json instanceof Map)) throw expected(`an object for ${type.name}`, json);
  const seen = new Set<FieldInfo>();
  for (const [name, item] of json) {
    const field = findField(parsing, type, name, json);
    if (!field) continue;
    parsing.path = { step: name, inBrackets: false, parent: path };
    if (seen.has(field)) throw invalid("this field is given twice, under both of its names");
    seen.add(field);
    parsing.checkField?.(field, item);
    const value = item === null && !holdsNull(field) ? undefined : readField(parsing, field, item, depth);
    if (value !== undefined) {
      if (field.oneof !== undefined && message[field.oneof]) {
        throw invalid(`another member of the oneof "${field.oneof}" is given too`);
      }
      setField(message, field, value);
    }
    parsing.path = path;
  }
  const missing = parsing.allowPartial ? undefined : missingField(type, message);
  if (missing) throw invalid(`${type.name} lacks its required field "${jsonNameOf(missing)}"`);
}

/** Returns undefined for an unknown field that is to be ignored. */
function findField(
  parsing: JsonParsing,
  type: Codec,
  name: string,
  object: Map<string, JsonInput>,
): FieldInfo | undefined {
  let fields = jsonFieldsNamed(type, name, parsing.protoNames);
  if (fields.length === 0 && !parsing.ignoreUnknownFields) {
    throw invalid(`${type.name} has no field ${quote(name)}${suggest(name, type.fields.map(jsonNameOf))}`);
  }
  if (fields.length <= 1) return fields[0];
  // proto2 lets fields share a JSON name. Rule out those that the object also gives under their `.proto` names.
  const problem = `${clash(name, fields[0], fields[1])}; use the names in the schema`;
  fields = fields.filter((field) => field.name === name || !object.has(field.name));
  if (fields.length === 1) return fields[0];
  throw withRemedy(invalid(`${problem}, and protoNames`), { option: "protoNames", isWanted: true, problem });
}

function readField(parsing: JsonParsing, field: FieldInfo, json: JsonInput, depth: number): unknown {
  if (field.label === "repeated") return readList(parsing, field, json, depth);
  return field.keyType ? readMap(parsing, field, json, depth) : readValue(parsing, field, json, depth);
}

function readList(parsing: JsonParsing, field: FieldInfo, json: JsonInput, depth: number): unknown[] {
  if (!Array.isArray(json)) throw expected("a list", json);
  const items: unknown[] = [];
  const parent = parsing.path;
  for (let index = 0; index < json.length; index++) {
    parsing.path = { step: index, inBrackets: true, parent };
    const value = readValue(parsing, field, json[index], depth);
    if (value !== undefined) items.push(value);
  }
  return items;
}

function readMap(parsing: JsonParsing, field: FieldInfo, json: JsonInput, depth: number): Map<unknown, unknown> {
  if (!(json instanceof Map)) throw expected("an object", json);
  const items = new Map<unknown, unknown>();
  const parent = parsing.path;
  for (const [name, item] of json) {
    parsing.path = { step: name, inBrackets: true, parent };
    const key = parsedAs(readMapKey(field.keyType as MapKeyType, name), field.decodeAs, invalid);
    if (items.has(key)) throw invalid("this key is given twice");
    const value = readValue(parsing, field, item, depth + 1);
    if (value !== undefined) items.set(key, value);
  }
  return items;
}

function readValue(parsing: JsonParsing, { type, decodeAs }: FieldInfo, json: JsonInput, depth: number): unknown {
  if (type === "bytes" && parsing.byteArrays && Array.isArray(json)) return readByteArray(json);
  if (typeof type === "string") return parsedAs(readScalar(type, json), decodeAs, invalid);
  return isCodec(type) ? enqueue(parsing, type, json, depth + 1) : readEnum(type, json, parsing.ignoreUnknownFields);
}

/** Returns the values of the well-known type's fields, in number order. */
function readWellKnown(parsing: JsonParsing, kind: WellKnown, type: Codec, json: JsonInput, depth: number): unknown[] {
  if (kind === "Any") return readAny(parsing, json, depth);
  if (kind === "Timestamp") {
    return readStringForm(json, parseTimestamp, 'a time from the year 1 to 9999, such as "2025-01-31T12:00:00Z"');
  }
  if (kind === "Duration") {
    return readStringForm(json, parseDuration, 'a duration of up to 10,000 years, such as "1.5s"');
  }
  if (kind === "FieldMask") {
    return [readStringForm(json, parseFieldMask, 'paths in camel case, such as "user.displayName,photo"')];
  }
  // A Value has a field for each kind of JSON value, in this order.
  const kinds = [
    json === null,
    typeof json === "number" || json instanceof JsonNumber,
    typeof json === "string",
    typeof json === "boolean",
    json instanceof Map,
    true,
  ];
  const index = kind === "Value" ? kinds.indexOf(true) : 0;
  return [...new Array(index), readField(parsing, type.fields[index], json, depth)];
}

function readStringForm<Value>(json: JsonInput, parse: (text: string) => Value | undefined, form: string): Value {
  const value = typeof json === "string" ? parse(readString(json)) : undefined;
  if (value === undefined) throw typeof json === "string" ? invalid(`expected ${form}`) : expected(form, json);
  return value;
}

function readAny(parsing: JsonParsing, json: JsonInput, depth: number): unknown[] {
  if (!(json instanceof Map)) throw expected("an object for google.protobuf.Any", json);
  if (json.size === 0) return [];
  const url = json.get("@type");
  if (typeof url !== "string") throw invalid('an Any needs "@type", with a URL such as "type.googleapis.com/pkg.Type"');
  const type = findAnyType(url, parsing);
  if (!type) throw unknownAnyType(url);
  const fields = new Map(json);
  fields.delete("@type");
  let content: JsonInput | undefined = fields;
  if (wellKnownOf(type)) {
    content = fields.get("value");
    if (content === undefined || (fields.size > 1 && !parsing.ignoreUnknownFields)) {
      throw invalid(`an Any that holds ${type.name} has just the keys "@type" and "value"`);
    }
  }
  const { allowPartial, maxDepth, deterministic } = parsing;
  return [url, type.encode(readWhole(parsing, type, content, depth + 1), { allowPartial, maxDepth, deterministic })];
}

function invalid(problem: string): SchemaError {
  return new SchemaError("invalid-json", problem);
}
