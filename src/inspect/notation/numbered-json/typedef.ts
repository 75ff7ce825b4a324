// The type definitions of blackboxprotobuf: { "1": { "type": "int", "name": "" } }.

import { suggest } from "../../../support/nearest.ts";
import { printable } from "../../../support/printable.ts";
import type { Json, JsonObject } from "../../../syntax/json.ts";
import { Kind } from "../../../wire/scalar-types.ts";
import { isFieldNumber } from "../../../wire/tag.ts";
import { InspectError } from "../../error.ts";
import { readJsonArgument } from "../../json-argument.ts";

/** One way to read a field. `id` is empty for the main one, and otherwise its key in `alt_typedefs`. */
export interface FieldType {
  id: string;
  type: string;
  name: string;
  fields: Typedef;
}

export type Typedef = Map<number, FieldType[]>;

/** The key of a message that lists its fields in wire order. */
export const ORDER_KEY = "@order";

// biome-ignore format: a row for each wire type
const NUMBER_KINDS = new Map<string, Kind>([
  ["int", Kind.Int64], ["uint", Kind.Uint64], ["sint", Kind.Sint64],
  ["fixed32", Kind.Fixed32], ["sfixed32", Kind.Sfixed32], ["float", Kind.Float],
  ["fixed64", Kind.Fixed64], ["sfixed64", Kind.Sfixed64], ["double", Kind.Double],
]);
const KINDS = new Map([...NUMBER_KINDS].flatMap(([type, kind]) => [[type, kind] as const, [`packed_${type}`, kind]]));
const TYPES = [...KINDS.keys(), "string", "bytes", "bytes_hex", "message", "group"];

/** The kind of a number, packed or not. */
export function numberKind(type: string): Kind | undefined {
  return KINDS.get(type);
}

export function isPacked(type: string): boolean {
  return type.startsWith("packed_");
}

export function isNested(type: string): boolean {
  return type === "message" || type === "group";
}

export function keyOf(field: number | string, { id }: FieldType): string {
  return id ? `${field}-${id}` : `${field}`;
}

export function jsonError(path: string, problem: string): InspectError {
  return new InspectError("invalid-text", printable(`${path}: ${problem}`));
}

export function objectAt(path: string, value: Json | undefined): JsonObject {
  if (value instanceof Map) return value;
  throw jsonError(path, "expected an object");
}

export function parseTypedef(typedef: string | object): Typedef {
  return readTypedef(readJsonArgument(typedef), "typedef");
}

export function readTypedef(json: Json, path: string): Typedef {
  const typedef: Typedef = new Map();
  const names = new Set<string>();
  for (const [key, value] of objectAt(path, json)) {
    const here = `${path}.${key}`;
    if (!/^[1-9]\d*$/.test(key) || !isFieldNumber(Number(key))) throw jsonError(here, "the key is not a field number");
    const entry = objectAt(here, value);
    const name = entry.get("name") ?? "";
    if (typeof name !== "string" || !/^(?![\d@])[^-]*$/.test(name) || (name && names.has(name))) {
      throw jsonError(here, "expected a name of its own, with no hyphen, that starts with no digit or @");
    }
    names.add(name);
    const types = [readType(entry, "", name, here)];
    for (const [id, other] of objectAt(`${here}.alt_typedefs`, entry.get("alt_typedefs") ?? new Map())) {
      if (!/^\d+$/.test(id)) throw jsonError(`${here}.alt_typedefs.${id}`, "the key is not a number");
      types.push(readType(entryOfAlternative(other), id, name, `${here}-${id}`));
    }
    typedef.set(Number(key), types);
  }
  return typedef;
}

export function typedefJson(typedef: Typedef): JsonObject {
  const json: JsonObject = new Map();
  for (const [number, [main, ...others]] of typedef) {
    const entry = entryOf(main).set("name", main.name);
    if (others.length > 0) entry.set("alt_typedefs", new Map(others.map((other) => [other.id, alternativeOf(other)])));
    json.set(`${number}`, entry);
  }
  return json;
}

function readType(entry: JsonObject, id: string, name: string, path: string): FieldType {
  const type = entry.get("type");
  if (typeof type !== "string") throw jsonError(path, 'expected a "type", such as "int"');
  if (!TYPES.includes(type)) throw jsonError(path, `there is no type "${type}"${suggest(type, TYPES)}`);
  return { id, type, name, fields: readTypedef(entry.get(`${type}_typedef`) ?? new Map(), path) };
}

function entryOf({ type, fields }: FieldType): JsonObject {
  const entry: JsonObject = new Map([["type", type]]);
  return isNested(type) ? entry.set(`${type}_typedef`, typedefJson(fields)) : entry;
}

/** In `alt_typedefs`, a scalar is the name of its type, and a message is its typedef. Only a group has a "type" key. */
function alternativeOf(other: FieldType): Json {
  if (other.type === "group") return entryOf(other);
  return other.type === "message" ? typedefJson(other.fields) : other.type;
}

function entryOfAlternative(other: Json): JsonObject {
  if (!(other instanceof Map)) return new Map([["type", other]]);
  return other.has("type") ? other : new Map<string, Json>().set("type", "message").set("message_typedef", other);
}
