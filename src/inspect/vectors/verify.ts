import { fromHex, toHex } from "../../bytes/hex.ts";
import { equalBytes } from "../../bytes/view.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { inside } from "../../formats/error.ts";
import { messageFromJson } from "../../formats/json/parse.ts";
import type { Schema } from "../../schema/schema.ts";
import { describe } from "../../support/describe.ts";
import { suggest } from "../../support/nearest.ts";
import { printable } from "../../support/printable.ts";
import { type Json, JsonNumber, type JsonObject } from "../../syntax/json.ts";
import { isMessage } from "../../wire/scan.ts";
import { checkType, readOptions } from "../arguments.ts";
import { diff } from "../diff/diff.ts";
import { formatDiff } from "../diff/report.ts";
import { InspectError, invalidOption } from "../error.ts";
import { findType } from "../find-type.ts";
import { assemble } from "../notation/assemble.ts";
import { decodeRaw } from "../notation/decode-raw.ts";
import { disassemble } from "../notation/disassemble.ts";
import { encodeRaw } from "../notation/encode-raw.ts";
import { jsonOf } from "../notation/tokens.ts";

export interface VectorResult {
  name: string;
  ok: boolean;
  problems: string[];
}

export interface VerifyOptions {
  /** A schema or a list of codecs, for the types that vectors name besides the built-in ones. */
  types?: Schema | readonly Codec[];
  /** The type of the vectors that have a value and name none. */
  type?: Codec;
}

const KEYS = ["name", "hex", "protoscope", "decodeRaw", "type", "value"];

/** `verifyVectors`, with the types that any vector may name. */
export function verifyWith(builtIn: readonly Codec[], file: string | object, given?: VerifyOptions): VectorResult[] {
  const { types, type } = readOptions(given, ["types", "type"]);
  const options = { types: checkTypes(types), type: checkType(type) };
  const json = jsonOf(file);
  const [version, vectors] = json instanceof Map ? [json.get("version"), json.get("vectors")] : [];
  if (!(version instanceof JsonNumber) || Number(version.digits) !== 1)
    throw invalid('expected an object with "version": 1');
  if (!Array.isArray(vectors) || vectors.length === 0) throw invalid("the file has no vectors");
  return vectors.map((item, index) => {
    const vector = checkVector(item, `vector ${index + 1}`, options);
    const problems: string[] = [];
    try {
      for (const problem of findProblems(vector, options, builtIn)) problems.push(problem);
    } catch (error) {
      // By name, as a codec may come from the package's other module format, whose classes are not these.
      if (!/^(Inspect|Schema|Wire|Bytes)Error$/.test((error as Error).name)) throw error;
      problems.push((error as Error).message);
    }
    return { name: vector.get("name") as string, ok: problems.length === 0, problems };
  });
}

function checkTypes(types: VerifyOptions["types"]): VerifyOptions["types"] {
  if (Array.isArray(types)) return Array.from(types, (type) => checkType(type) as Codec).filter(Boolean);
  if (!types || typeof (types as Schema).findMessage === "function") return types || undefined;
  throw invalidOption(`types must be a schema or a list of codecs, found ${describe(types)}`);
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

function* findProblems(vector: JsonObject, options: VerifyOptions, builtIn: readonly Codec[]): Generator<string> {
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
    const type = name === undefined ? (options.type as Codec) : findType(name, options.types, builtIn);
    yield* mismatch("the value", bytes, type.encode(readValue(type, vector.get("value") as Json, options)), type);
    yield* mismatch("the hex, decoded", bytes, type.encode(type.decode(bytes)), type);
  }
}

function readValue(type: Codec, json: Json, { types }: VerifyOptions): AnyMessage {
  try {
    return messageFromJson(type, json, { types, byteArrays: true });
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
