// The format of vector files, and the checks of a file's shape.

import type { Codec } from "../../codec/types.ts";
import { isFinder } from "../../formats/conversion.ts";
import { checkTypeList, isGeneratedExport, isMessageType, type TypeList } from "../../formats/types-option.ts";
import type { Schema } from "../../schema/schema.ts";
import type { JsonValue } from "../../support/json-value.ts";
import { suggest } from "../../support/nearest.ts";
import { suggestIfTypo } from "../../support/options.ts";
import { printable } from "../../support/printable.ts";
import { type Json, JsonNumber, type JsonObject } from "../../syntax/json.ts";
import { checkType } from "../arguments.ts";
import { InspectError, invalidOption } from "../error.ts";
import { readJsonArgument } from "../json-argument.ts";
import { withBigints } from "../with-bigints.ts";

/** One test vector: some bytes, and what they mean. */
export interface Vector {
  name: string;
  hex: string;
  /** The name of the message type. */
  type?: string;
  /** The content as ProtoJSON. */
  value?: JsonValue;
  /** The content in text format. */
  text?: string;
  protoscope?: string;
  decodeRaw?: string;
  /** If true, a decoder must reject the bytes. */
  error?: boolean;
  /** "meaning" also accepts other bytes that mean the same, such as a map in another order. The default is "bytes". */
  match?: "bytes" | "meaning";
  /** Words by which to select or skip the vector, such as "unknown-fields". */
  tags?: string[];
}

/** The parsed JSON of a vector file. */
export interface VectorFile {
  version: 1 | 2;
  vectors: Vector[];
}

/** Options for `verifyVectors`. */
export interface VerifyOptions {
  /** A schema, an array of codecs or a generated module, in which to look up the types that vectors name. */
  types?: Schema | TypeList;
  /** The codec for vectors that do not name a type. If `types` has only one message, that is the default. */
  type?: Codec;
}

/** `VerifyOptions`, with only the codecs of a list or a module. */
export interface CheckedTypes {
  types?: Schema | readonly Codec[];
  type?: Codec;
}

/** A vector as it was read, with exact numbers in its value. */
export interface ReadVector extends Omit<Vector, "value"> {
  version: number;
  value?: Json;
  /** Whether its bytes are to be decoded by a type, where it has one. */
  isTyped: boolean;
}

/** The tags that `makeVectors` gives. */
export const GENERATED_TAGS = ["invalid", "non-canonical", "unknown-fields", "merge", "groups", "large"] as const;

const KEYS_1 = ["name", "hex", "protoscope", "decodeRaw", "type", "value"];
const KEYS_2 = [...KEYS_1, "text", "error", "match"];

export function checkTypeOptions({ types: given, type }: VerifyOptions): CheckedTypes {
  const types = checkTypes(given);
  return { types, type: checkType(type) ?? onlyMessageOf(types) };
}

function checkTypes(types: VerifyOptions["types"]): CheckedTypes["types"] {
  if (!types) return undefined;
  if (isFinder(types)) return schemaWithBigints(types as Schema);
  if (!Array.isArray(types)) checkTypeList(types, invalidOption);
  // Of a list's other items, `checkType` passes over those that are absent, and refuses the rest.
  const isStray = (item: unknown): boolean => Array.isArray(types) && !isGeneratedExport(item);
  const candidates = Object.values(types).filter((item) => isMessageType(item) || isStray(item));
  // A module may export a codec under two names.
  return [...new Set(candidates.flatMap((item) => checkType(item) ?? []))];
}

function schemaWithBigints(schema: Schema): Schema {
  const message = (name: string): Codec => withBigints(schema.message(name));
  const findMessage = (name: string): Codec | undefined => checkType(schema.findMessage(name));
  return Object.create(schema, { message: { value: message }, findMessage: { value: findMessage } });
}

function onlyMessageOf(types: CheckedTypes["types"]): Codec | undefined {
  if (!types || !("list" in types)) return types?.length === 1 ? types[0] : undefined;
  const names = types.list("messages").filter((name) => !name.startsWith("google.protobuf."));
  return names.length === 1 ? types.message(names[0]) : undefined;
}

export function readVectors(file: string | object, hasDefaultType: boolean): ReadVector[] {
  // The path of a vector's value is ["vectors", index, "value"].
  const json = readJsonArgument(file, { mustKeep: (path) => path[2] === "value" });
  const [digits, vectors] = json instanceof Map ? [json.get("version"), json.get("vectors")] : [];
  const version = digits instanceof JsonNumber ? Number(digits.digits) : undefined;
  if (version !== 1 && version !== 2) throw invalid('expected an object with "version": 1 or 2');
  if (!Array.isArray(vectors) || vectors.length === 0) throw invalid("the file has no vectors");
  return vectors.map((item, index) => {
    const place = `vector ${index + 1}`;
    if (!(item instanceof Map)) throw invalid(`${place} is not an object`);
    const vector = readKeys(item, version === 1 ? KEYS_1 : KEYS_2, place);
    const hasValue = vector.value !== undefined || vector.text !== undefined;
    const hasRawContent = vector.protoscope !== undefined || vector.decodeRaw !== undefined;
    if (vector.error && hasValue) throw invalid(`${place} must be rejected, so it can have no "value" or "text"`);
    if (hasValue && vector.type === undefined && !hasDefaultType) {
      throw invalid(`${place} needs its content's "type", as there is no default type`);
    }
    if (!hasValue && !hasRawContent && !vector.error) {
      throw invalid(`${place} needs its content: ${forms(version, item)}`);
    }
    const isTyped = hasValue || (version === 2 && (vector.error || vector.type !== undefined));
    return { ...vector, tags: tagsOf(item), version, isTyped };
  });
}

/** Authors may have a "tags" or a "tag" of their own, so no other shape is an error, and no other key is a typo. */
function tagsOf(vector: JsonObject): string[] | undefined {
  const tags = vector.get("tags");
  return Array.isArray(tags) && tags.every((tag) => typeof tag === "string") ? tags : undefined;
}

function forms(version: number, vector: JsonObject): string {
  if (version === 2) return '"protoscope", "decodeRaw", "type" with "value" or "text", or "error": true';
  const newer = ["text", "error"].find((key) => vector.has(key));
  return `"protoscope", "decodeRaw", or "type" and "value"${newer ? `; "${newer}" needs "version": 2` : ""}`;
}

function readKeys(vector: JsonObject, keys: string[], place: string): Omit<ReadVector, "version" | "isTyped"> {
  const absent = keys.filter((key) => !vector.has(key));
  for (const [key, value] of vector) {
    if (keys.includes(key)) {
      const expected = expectedInstead(key, value);
      if (expected) throw invalid(`${place}: "${key}" must be ${expected}`);
      continue;
    }
    // Other keys are the author's own, but a typo for one of ours would leave its content unchecked. Short words are
    // all near one another, so they get the stricter test.
    const hint = key.length < 5 ? suggestIfTypo(key, absent) : suggest(key, KEYS_1) || suggestIfTypo(key, absent);
    if (hint) throw invalid(`${place} has the key "${printable(key)}"${hint}`);
  }
  if (!vector.has("name") || !vector.has("hex")) throw invalid(`${place} needs a "name" and a "hex"`);
  return Object.fromEntries(keys.map((key) => [key, vector.get(key)])) as unknown as ReadVector;
}

function expectedInstead(key: string, value: Json): string | undefined {
  if (key === "error") return typeof value === "boolean" ? undefined : "true or false";
  if (key === "match") return value === "bytes" || value === "meaning" ? undefined : '"bytes" or "meaning"';
  return key === "value" || typeof value === "string" ? undefined : "a string";
}

function invalid(problem: string): InspectError {
  return new InspectError("invalid-vectors", problem);
}
