import { BytesError } from "../../bytes/error.ts";
import { fromHex, toHex } from "../../bytes/hex.ts";
import { equalBytes } from "../../bytes/view.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { inside, SchemaError } from "../../formats/error.ts";
import { messageFromJson } from "../../formats/json/parse.ts";
import type { Schema } from "../../schema/schema.ts";
import { suggest } from "../../support/nearest.ts";
import { printable } from "../../support/printable.ts";
import { type Json, JsonNumber, type JsonObject } from "../../syntax/json.ts";
import { WireError } from "../../wire/error.ts";
import { isMessage } from "../../wire/scan.ts";
import { findType } from "../code-types.ts";
import { diff } from "../diff/diff.ts";
import { formatDiff } from "../diff/format.ts";
import { InspectError } from "../error.ts";
import { assemble } from "../notation/assemble.ts";
import { decodeRaw } from "../notation/decode-raw.ts";
import { disassemble } from "../notation/disassemble.ts";
import { encodeRaw } from "../notation/encode-raw.ts";
import { parseJson } from "../notation/tokens.ts";

export interface VectorResult {
  name: string;
  ok: boolean;
  problems: string[];
}

export interface VerifyOptions {
  /** A schema or a list of codecs, for the types that vectors name besides Code's own. */
  types?: Schema | readonly Codec[];
  /** The type of the vectors that have a value and name none. */
  type?: Codec;
}

const KEYS = ["name", "hex", "protoscope", "decodeRaw", "type", "value"];

/**
 * Checks each vector of a file, given as its text or parsed, in both directions.
 * @example verifyVectors({ version: 1, vectors: [{ name: "a", hex: "089601", protoscope: "1: 150" }] })[0].ok // true
 */
export function verifyVectors(file: string | object, options: VerifyOptions = {}): VectorResult[] {
  const json = parseJson(typeof file === "string" ? file : JSON.stringify(file));
  const [version, vectors] = json instanceof Map ? [json.get("version"), json.get("vectors")] : [];
  if (!(version instanceof JsonNumber) || Number(version.digits) !== 1)
    throw invalid('expected an object with "version": 1');
  if (!Array.isArray(vectors) || vectors.length === 0) throw invalid("the file has no vectors");
  return vectors.map((item, index) => {
    const vector = checkVector(item, `vector ${index + 1}`, options);
    const problems: string[] = [];
    try {
      for (const problem of findProblems(vector, options)) problems.push(problem);
    } catch (error) {
      if (![InspectError, SchemaError, WireError, BytesError].some((type) => error instanceof type)) throw error;
      problems.push((error as Error).message);
    }
    return { name: vector.get("name") as string, ok: problems.length === 0, problems };
  });
}

function checkVector(vector: Json, place: string, { type }: VerifyOptions): JsonObject {
  if (!(vector instanceof Map)) throw invalid(`${place} is no object`);
  for (const [key, value] of vector) {
    // Other keys are the author's own, but a slip for one of ours would leave its content unchecked.
    const slip = KEYS.includes(key) || key.length < 5 ? "" : suggest(key, KEYS);
    if (slip) throw invalid(`${place} has the key "${printable(key)}"${slip}`);
    if (KEYS.includes(key) && key !== "value" && typeof value !== "string")
      throw invalid(`${place}: "${key}" must be a string`);
  }
  if (!vector.has("name") || !vector.has("hex")) throw invalid(`${place} needs a "name" and a "hex"`);
  if (vector.has("value") ? !vector.has("type") && !type : !vector.has("protoscope") && !vector.has("decodeRaw")) {
    throw invalid(`${place} needs its content: "protoscope", "decodeRaw", or "type" and "value"`);
  }
  return vector;
}

function* findProblems(vector: JsonObject, options: VerifyOptions): Generator<string> {
  const [, hex, protoscope, raw, name] = KEYS.map((key) => vector.get(key) as string | undefined);
  const bytes = fromHex(hex as string);
  if (protoscope !== undefined) {
    yield* mismatch("the Protoscope text", bytes, assemble(protoscope));
    yield* mismatch("the hex, disassembled", bytes, assemble(disassemble(bytes)));
  }
  if (raw !== undefined) {
    yield* mismatch("the decodeRaw text", bytes, encodeRaw(raw));
    yield* mismatch("the hex, decoded", bytes, encodeRaw(decodeRaw(bytes)));
  }
  if (vector.has("value")) {
    const type = name === undefined ? (options.type as Codec) : findType(name, options.types);
    yield* mismatch("the value", bytes, type.encode(readValue(type, vector.get("value") as Json, options)), type);
    yield* mismatch("the hex, decoded", bytes, type.encode(type.decode(bytes)), type);
  }
}

function readValue(type: Codec, json: Json, { types }: VerifyOptions): AnyMessage {
  try {
    return messageFromJson(type, json, { types });
  } catch (error) {
    throw inside("value", error);
  }
}

function* mismatch(source: string, expected: Uint8Array, found: Uint8Array, type?: Codec): Generator<string> {
  if (equalBytes(expected, found)) return;
  const why =
    isMessage(expected) && isMessage(found) ? formatDiff(diff(expected, found, type)) : `B is ${toHex(found)}`;
  yield `the hex (A) is not what ${source} encodes to (B): ${why}`;
}

function invalid(problem: string): InspectError {
  return new InspectError("invalid-vectors", problem);
}
