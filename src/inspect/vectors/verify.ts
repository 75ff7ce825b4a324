import { fromHex } from "../../bytes/hex.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { messageFromJson } from "../../formats/json/parse.ts";
import { fromText } from "../../formats/text/parse.ts";
import { within } from "../../support/error.ts";
import type { Json } from "../../syntax/json.ts";
import { readOptions } from "../arguments.ts";
import { findType } from "../find-type.ts";
import { assemble } from "../notation/assemble.ts";
import { decodeRaw } from "../notation/decode-raw.ts";
import { disassemble } from "../notation/disassemble.ts";
import { encodeRaw } from "../notation/encode-raw.ts";
import { AS_DECODED, decodes, matches, problemOf } from "./compare.ts";
import { type CheckedTypes, checkTypeOptions, type ReadVector, readVectors, type VerifyOptions } from "./file.ts";
import { describeBytes, describeFields } from "./mismatch.ts";
import { checkSelection, readSelection, SELECTION_OPTIONS, type SelectionOptions, select } from "./select.ts";

/** What `verifyVectors` found for one vector. */
export interface VectorResult {
  name: string;
  ok: boolean;
  problems: string[];
}

/** `verifyVectors`, with the types that any vector may name. */
export function verifyWith(
  builtIn: readonly Codec[],
  file: string | object,
  given?: VerifyOptions & SelectionOptions,
): VectorResult[] {
  const read = readOptions(given, ["types", "type", ...SELECTION_OPTIONS]);
  const [options, selection] = [checkTypeOptions(read), readSelection(read)];
  const vectors = readVectors(file, options.type !== undefined);
  checkSelection(vectors, selection);
  return checkVectors(builtIn, select(vectors, selection), options);
}

export function checkVectors(builtIn: readonly Codec[], vectors: ReadVector[], options: CheckedTypes): VectorResult[] {
  return vectors.map((vector) => {
    const problems: string[] = [];
    try {
      for (const problem of findProblems(vector, options, builtIn)) problems.push(problem);
    } catch (error) {
      problems.push(problemOf(error));
    }
    return { name: vector.name, ok: problems.length === 0, problems };
  });
}

function* findProblems(vector: ReadVector, options: CheckedTypes, builtIn: readonly Codec[]): Generator<string> {
  const { protoscope, decodeRaw: raw, value, text, version } = vector;
  const { types } = options;
  const bytes = fromHex(vector.hex);
  let type: Codec | undefined;
  if (vector.isTyped) type = vector.type === undefined ? options.type : findType(vector.type, types, builtIn);

  function* mismatch(action: string, got: Uint8Array, codec?: Codec): Generator<string> {
    if (matches(bytes, got, vector.match, codec)) return;
    const details = describeFields(bytes, got, codec, vector.match) + describeBytes(bytes, got, codec);
    yield `${action} does not give the vector's bytes: ${details}`;
  }

  // Only a type can tell that other bytes mean the same.
  const rawType = vector.match === "meaning" ? type : undefined;
  if (protoscope !== undefined) {
    yield* mismatch("encoding the Protoscope text", assemble(protoscope), rawType);
    yield* mismatch("disassembling and assembling the hex", assemble(disassemble(bytes)));
  }
  if (raw !== undefined) {
    yield* mismatch("encoding the decodeRaw text", encodeRaw(raw), rawType);
    yield* mismatch("decoding and encoding the hex", encodeRaw(decodeRaw(bytes)), rawType);
  }
  if (vector.error) {
    if (decodes(bytes, type)) yield `the hex must be rejected, but it is a valid ${type?.name ?? "message"}`;
  } else if (type) {
    const encoding = version === 2 ? AS_DECODED : undefined;
    if (value !== undefined) {
      yield* mismatch("encoding the value", type.encode(readValue(type, value, options), encoding), type);
    }
    if (text !== undefined) {
      yield* mismatch("encoding the text", type.encode(fromText(type, text, { types }), encoding), type);
    }
    yield* mismatch("decoding and encoding the hex", type.encode(type.decode(bytes), encoding), type);
  }
}

function readValue(type: Codec, json: Json, { types }: CheckedTypes): AnyMessage {
  try {
    return messageFromJson(type, json, { types, byteArrays: true });
  } catch (error) {
    throw within("value", error);
  }
}
