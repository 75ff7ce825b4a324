// Encodes JSON by field number as protobuf bytes.

import { BytesError } from "../../../bytes/error.ts";
import { fromHex } from "../../../bytes/hex.ts";
import type { Output } from "../../../bytes/output.ts";
import { cached } from "../../../support/cached.ts";
import { suggest } from "../../../support/nearest.ts";
import { type Json, JsonNumber } from "../../../syntax/json.ts";
import { WireError } from "../../../wire/error.ts";
import { beginLength, endLength } from "../../../wire/length.ts";
import { Kind, wireTypeOfKind } from "../../../wire/scalar-types.ts";
import { writeScalar } from "../../../wire/scalars.ts";
import { EGROUP, LEN, SGROUP, writeTag } from "../../../wire/tag.ts";
import {
  type FieldType,
  isPacked,
  jsonError,
  keyOf,
  numberKind,
  ORDER_KEY,
  objectAt,
  type Typedef,
} from "./typedef.ts";

type Field = FieldType & { number: number };

const FLOAT = /^(-?\d+(\.\d+)?([eE][+-]?\d+)?|NaN|-?Infinity)$/;

/** A typedef's fields by JSON key, which is a number or a name. It is cached, as each item of a long list needs it. */
const indexOf = /* @__PURE__ */ cached((typedef: Typedef) => {
  const index = new Map<string, Field>();
  for (const [number, types] of typedef) {
    for (const type of types) {
      for (const label of [number, type.name || number]) index.set(keyOf(label, type), { ...type, number });
    }
  }
  return index;
});

/** Writes the fields that "@order" lists, and then the rest in the order of the text. */
export function writeMessage(output: Output, json: Json | undefined, typedef: Typedef, path: string): void {
  const message = objectAt(path, json);
  const index = indexOf(typedef);
  const queues = new Map<Json, { field: Field; values: Json[]; written: number }>();
  for (const [key, value] of message) {
    if (key === ORDER_KEY) continue;
    const field = index.get(key);
    if (!field) throw jsonError(`${path}.${key}`, `the typedef has no such field${suggest(key, index.keys())}`);
    const isRepeated = Array.isArray(value) && (!isPacked(field.type) || Array.isArray(value[0]));
    queues.set(key, { field, values: isRepeated ? value : [value], written: 0 });
  }
  const writeNext = (key: Json): boolean => {
    const queue = queues.get(key);
    if (!queue || queue.written === queue.values.length) return false;
    const here = `${path}.${key}${queue.values.length > 1 ? `[${queue.written}]` : ""}`;
    try {
      writeField(output, queue.field, queue.values[queue.written++], here);
    } catch (error) {
      throw error instanceof WireError || error instanceof BytesError ? jsonError(here, error.message) : error;
    }
    return true;
  };
  const order = message.get(ORDER_KEY) ?? [];
  if (!Array.isArray(order) || order.some((key) => typeof key !== "string")) {
    throw jsonError(`${path}.${ORDER_KEY}`, "expected a list of keys, each a string");
  }
  for (const key of order) writeNext(key);
  for (const key of queues.keys()) while (writeNext(key));
}

function writeField(output: Output, { number, type, fields }: Field, value: Json, path: string): void {
  const kind = numberKind(type);
  if (kind !== undefined && !isPacked(type)) {
    writeTag(output, number, wireTypeOfKind(kind));
    writeScalar(output, kind, numberOf(value, kind, path));
  } else if (type === "group") {
    writeTag(output, number, SGROUP);
    writeMessage(output, value, fields, path);
    writeTag(output, number, EGROUP);
  } else if (type === "message" || kind !== undefined) {
    writeTag(output, number, LEN);
    const start = beginLength(output);
    if (kind === undefined) writeMessage(output, value, fields, path);
    else if (!Array.isArray(value)) throw jsonError(path, `expected a list for ${type}`);
    else for (const item of value) writeScalar(output, kind, numberOf(item, kind, path));
    endLength(output, start);
  } else {
    if (typeof value !== "string") throw jsonError(path, `expected a string for ${type}`);
    writeTag(output, number, LEN);
    if (type === "string") writeScalar(output, Kind.String, value);
    else writeScalar(output, Kind.Bytes, type === "bytes" ? fromLatin1(value, path) : fromHex(value));
  }
}

function numberOf(value: Json, kind: Kind, path: string): number | bigint {
  let digits = typeof value === "string" ? value : "";
  if (value instanceof JsonNumber) digits = value.digits;
  if (kind !== Kind.Float && kind !== Kind.Double) {
    if (!/^-?\d{1,20}$/.test(digits)) throw jsonError(path, "expected an integer of at most 20 plain digits");
    return kind === Kind.Fixed32 || kind === Kind.Sfixed32 ? Number(digits) : BigInt(digits);
  }
  if (!FLOAT.test(digits)) throw jsonError(path, "expected a number");
  const float = kind === Kind.Float ? Math.fround(Number(digits)) : Number(digits);
  if (/\d/.test(digits) && !Number.isFinite(float)) throw jsonError(path, "the number is too large for its type");
  return float;
}

function fromLatin1(text: string, path: string): Uint8Array {
  if (/[\u0100-\uffff]/.test(text)) {
    throw jsonError(path, 'bytes are characters up to \\u00ff; for text, use the type "string"');
  }
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
