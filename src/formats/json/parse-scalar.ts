// Reads scalars and enums from ProtoJSON.

import { fromBase64 } from "../../bytes/base64.ts";
import { BytesError } from "../../bytes/error.ts";
import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { acceptsValue, isCodec, isEnumeration } from "../../codec/reflect.ts";
import type { Enumeration, FieldInfo } from "../../codec/types.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { type JsonInput, JsonNumber } from "../../syntax/json.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import { SchemaError } from "../error.ts";
import { rangeOf } from "../scalars.ts";
import { wellKnownOf } from "../well-known.ts";

const NUMBER = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const PLAIN_INTEGER = /^-?(?:0|[1-9]\d{0,19})$/;

export function readScalar(type: ScalarType, json: JsonInput): unknown {
  if (type === "float" || type === "double") return readFloat(type, json);
  if (type === "string") return readString(json);
  if (type === "bytes") return readBytes(json);
  if (type !== "bool") return readInteger(type, json);
  if (typeof json !== "boolean") throw expected("true or false", json);
  return json;
}

export function readMapKey(type: ScalarType, name: string): unknown {
  return type === "bool" && (name === "true" || name === "false") ? name === "true" : readScalar(type, name);
}

export function readString(json: JsonInput): string {
  if (typeof json !== "string") throw expected("a string", json);
  if (withoutLoneSurrogates(json) !== json) {
    throw new SchemaError("invalid-json", "the string holds half of a surrogate pair");
  }
  return json;
}

/** Returns undefined for an unknown value that is to be ignored. */
export function readEnum(type: Enumeration, json: JsonInput, ignoreUnknown = false): number | undefined {
  if (json === null && isNullValue(type)) return 0;
  if (typeof json === "string" && Object.hasOwn(type.values, json)) return type.values[json];
  if (typeof json === "string" && !NUMBER.test(json)) {
    if (ignoreUnknown) return undefined;
    const hint = suggest(json, Object.keys(type.values));
    throw new SchemaError("invalid-json", `${type.name} has no value ${quote(json)}${hint}`);
  }
  if (numberText(json) === undefined) throw expected(`a name of ${type.name}`, json);
  const number = readInteger("int32", json) as number;
  if (acceptsValue(type, number)) return number;
  if (ignoreUnknown) return undefined;
  throw new SchemaError("invalid-json", `${type.name} is closed, and has no value ${number}`);
}

/** Whether null is a value of this field: a Value or a NullValue. For any other field, null means absent. */
export function holdsNull({ label, type }: FieldInfo): boolean {
  if (label === "repeated" || label === "map") return false;
  return isCodec(type) ? wellKnownOf(type) === "Value" : isEnumeration(type) && isNullValue(type);
}

export function isNullValue(type: Enumeration): boolean {
  return type.name === "google.protobuf.NullValue";
}

export function expected(what: string, json: JsonInput): SchemaError {
  return new SchemaError("invalid-json", `expected ${what}, found ${describeJson(json)}`);
}

/** The content of a string is never shown, as it may be a secret. */
function describeJson(json: JsonInput): string {
  if (typeof json === "string") return "a string";
  if (json instanceof JsonNumber) return json.digits.slice(0, 40);
  if (json instanceof Map) return "an object";
  return Array.isArray(json) ? "a list" : `${json}`;
}

function numberText(json: JsonInput): string | undefined {
  if (json instanceof JsonNumber) return json.digits;
  return typeof json === "string" || typeof json === "number" ? `${json}` : undefined;
}

function readFloat(type: "float" | "double", json: JsonInput): number {
  if (json === "NaN" || json === "Infinity" || json === "-Infinity") return Number(json);
  const text = numberText(json) ?? "";
  if (!NUMBER.test(text)) throw expected('a number, "NaN", "Infinity" or "-Infinity"', json);
  const value = type === "float" ? Math.fround(Number(text)) : Number(text);
  if (!Number.isFinite(value)) throw expected(`a number that fits a ${type}`, new JsonNumber(text));
  return value;
}

function readInteger(type: ScalarType, json: JsonInput): bigint | number {
  const is64Bit = type.endsWith("64");
  // Most numbers are from 0 to 2^31-1, which every integer type holds.
  if (typeof json === "number" && (json & 0x7fffffff) === json) return is64Bit ? BigInt(json) : json;
  if (is64Bit && typeof json === "number" && Math.abs(json) > Number.MAX_SAFE_INTEGER) {
    throw new SchemaError("invalid-json", `${json} is beyond 2^53, so it may have been rounded; give it as a string`);
  }
  const text = numberText(json) ?? "";
  const [min, max] = rangeOf(type);
  const value = PLAIN_INTEGER.test(text) ? BigInt(text) : wholeNumber(text);
  if (value !== undefined && value >= min && value <= max) return is64Bit ? value : Number(value);
  throw expected(`an integer from ${min} to ${max}`, NUMBER.test(text) ? new JsonNumber(text) : json);
}

/** Converts 1e3, 1000.0 and 9007199254740993 exactly. Returns undefined for a fraction, or for over 20 digits. */
function wholeNumber(text: string): bigint | undefined {
  const [isNumber, sign, whole, fraction = "", exponent = "0"] = NUMBER.exec(text) ?? [];
  if (!isNumber) return undefined;
  const digits = (whole + fraction).replace(/^0+/, "");
  const length = digits ? digits.length - fraction.length + Number(exponent) : 0;
  if (length < 0 || length > 20 || /[1-9]/.test(digits.slice(length))) return undefined;
  return BigInt(`${sign}0${digits.slice(0, length).padEnd(length, "0")}`);
}

/** Reads bytes from a list of numbers, which is not standard ProtoJSON. */
export function readByteArray(items: JsonInput[]): Uint8Array {
  return Uint8Array.from(items, (item, index) => {
    const value = typeof item === "string" ? undefined : wholeNumber(numberText(item) ?? "");
    if (value !== undefined && value >= 0 && value <= 255) return Number(value);
    throw expected(`an integer from 0 to 255 at index ${index}`, item);
  });
}

function readBytes(json: JsonInput): Uint8Array {
  if (typeof json !== "string") throw expected("a string of base64", json);
  try {
    return fromBase64(json);
  } catch (error) {
    throw error instanceof BytesError ? new SchemaError("invalid-json", error.message) : error;
  }
}
