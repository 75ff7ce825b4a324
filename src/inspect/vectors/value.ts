// A vector's value, which is written as ProtoJSON, into the value that a codec takes.
import { fromBase64 } from "../../bytes/base64.ts";
import { suggest } from "../../bytes/nearest.ts";
import { type AnyMessage, type Codec, type FieldInfo, isCodec, isEnumeration } from "../../codec/types.ts";
import { InspectError } from "../error.ts";
import { parseScalar } from "../field.ts";
import { type Json, JsonNumber } from "../notation/json-text.ts";

export function readMessageValue(json: Json, codec: Codec, path: string): AnyMessage {
  if (codec.name.startsWith("google.protobuf.")) return readWellKnown(json, codec.name, path);
  if (!(json instanceof Map)) throw wrong(path, `expected an object for ${codec.name}`);
  const message: AnyMessage = Object.create(null);
  for (const [name, item] of json) {
    const field = codec.fields.find((known) => known.name === name || jsonNameOf(known) === name);
    const at = `${path}.${name}`;
    if (!field) throw wrong(at, `${codec.name} has no such field${suggest(name, codec.fields.map(jsonNameOf))}`);
    if (item === null) continue;
    const property = field.oneof ?? field.key;
    if (property in message) throw wrong(at, `${property} is given twice`);
    const value = readField(item, field, at);
    message[property] = field.oneof ? { case: field.key, value } : value;
  }
  return message;
}

function jsonNameOf({ jsonName, name }: FieldInfo): string {
  return jsonName ?? name.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
}

function readField(json: Json, { label, type, keyType }: FieldInfo, path: string): unknown {
  if (label === "repeated") {
    if (!Array.isArray(json)) throw wrong(path, "expected a list");
    return json.map((item, index) => readValue(item, type, `${path}[${index}]`));
  }
  if (!keyType) return readValue(json, type, path);
  if (!(json instanceof Map)) throw wrong(path, "expected an object");
  return new Map([...json].map(([key, item]) => [parseScalar(keyType, key), readValue(item, type, `${path}[${key}]`)]));
}

function readValue(json: Json, type: FieldInfo["type"], path: string): unknown {
  if (isCodec(type)) return readMessageValue(json, type, path);
  if (isEnumeration(type)) {
    if (typeof json !== "string") return readValue(json, "int32", path);
    if (Object.hasOwn(type.values, json)) return type.values[json];
    throw wrong(path, `${type.name} has no such name${suggest(json, Object.keys(type.values))}`);
  }
  const isNumber = type !== "bool" && type !== "string" && type !== "bytes";
  const value = isNumber && json instanceof JsonNumber ? json.digits : json;
  if (typeof value !== (type === "bool" ? "boolean" : "string")) throw wrong(path, `expected a value of type ${type}`);
  try {
    return type === "bytes" ? fromBase64(value as string) : parseScalar(type, String(value));
  } catch (error) {
    throw wrong(path, (error as Error).message);
  }
}

/** The other well-known types have JSON forms of their own too, and are refused so that none is misread. */
function readWellKnown(json: Json, name: string, path: string): AnyMessage {
  const text = typeof json === "string" ? json : "";
  const nanosOf = (digits = ""): number => Number(digits.padEnd(9, "0"));
  if (name === "google.protobuf.Duration") {
    const [, sign, seconds, fraction] = /^(-?)(\d+)(?:\.(\d{1,9}))?s$/.exec(text) ?? [];
    if (seconds) return { seconds: sign + seconds, nanos: nanosOf(fraction) * (sign ? -1 : 1) };
    throw wrong(path, 'expected a duration such as "1.5s"');
  }
  if (name !== "google.protobuf.Timestamp") throw wrong(path, `${name} cannot be a value; use a notation`);
  const [, time, fraction, zone] =
    /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
  // Date would roll 30 February over into March.
  if (!time || !new Date(`${time}Z`).toJSON()?.startsWith(time))
    throw wrong(path, 'expected a time such as "2025-01-31T12:00:00Z"');
  return { seconds: Date.parse(time + zone) / 1000, nanos: nanosOf(fraction) };
}

function wrong(path: string, problem: string): InspectError {
  return new InspectError("invalid-text", `${path}: ${problem}`);
}
