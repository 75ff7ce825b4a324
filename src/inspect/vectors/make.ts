// Makes a vector file for a type: it visits each message type that can be reached, and describes each case's bytes.
import { toHex } from "../../bytes/hex.ts";
import { concatBytes, equalBytes } from "../../bytes/view.ts";
import { isCodec } from "../../codec/reflect.ts";
import type { AnyMessage, Codec } from "../../codec/types.ts";
import { fromJson } from "../../formats/json/parse.ts";
import { toJson } from "../../formats/json/print.ts";
import { fromText } from "../../formats/text/parse.ts";
import { toText } from "../../formats/text/print.ts";
import type { JsonValue } from "../../support/json-value.ts";
import type { ScalarValue } from "../../wire/scalar-types.ts";
import { checkType } from "../arguments.ts";
import { joinPath } from "../diff/sketch.ts";
import { invalidInput, invalidOption } from "../error.ts";
import { disassemble } from "../notation/disassemble.ts";
import { type Case, fieldCases, messageCases, oneofCases } from "./cases.ts";
import { AS_DECODED, matches, unlessRejected } from "./compare.ts";
import type { Vector, VectorFile } from "./file.ts";
import { Samples, writeField } from "./write.ts";

/** A map's entry counts as a level too, so this stays within the 100 levels that most decoders allow. */
const MAX_LEVELS = 32;

/** Where a message type lies in the outermost message. */
interface Place {
  type: Codec;
  path: string;
  level: number;
  /** A group has no length, so a field in it that is cut short would run on into what follows. */
  isGroup: boolean;
  /** Makes the outermost message that holds these bytes here. */
  wrap(bytes: Uint8Array): Uint8Array;
}

/**
 * Generates test vectors for a message type. They cover the boundary values of each field, unusual encodings that a
 * decoder must accept, and invalid bytes that it must reject. The result is the same on every run.
 * @example makeVectors(Point).vectors.map(({ name }) => name) // ["no fields", "every field", ..., "x: -1", ...]
 */
export function makeVectors(type: Codec): VectorFile {
  if (!checkType(type)) throw invalidOption('expected a codec as the type, such as schema.message("Name")');
  const samples = new Samples();
  if (!samples.leastOf(type)) {
    throw invalidInput(`the required fields of ${type.name} form a loop, or are too many to write`);
  }
  return { version: 2, vectors: Array.from(allCases(type, samples), (found) => vectorOf(type, found)) };
}

/** Each type is tested once, at its shortest path, so the cases grow in proportion to the schema. */
function* allCases(root: Codec, samples: Samples): Generator<Case> {
  const places: Place[] = [{ type: root, path: "", level: 0, isGroup: false, wrap: (bytes) => bytes }];
  const seen = new Set([root.fields]);
  for (const { type, path, level, isGroup, wrap } of places) {
    const fields = type.fields.filter((field) => samples.valueOf(field) !== undefined);
    if (level === 0) yield* messageCases(type, fields, samples);
    for (const [name, bytes] of oneofCases(type, fields, samples)) {
      yield [path ? `${path}: ${name}` : name, wrap(bytes)];
    }
    for (const field of fields) {
      const here = joinPath(path, field.name);
      const ordinary = samples.valueOf(field) as ScalarValue;
      const wrapField = (bytes: Uint8Array): Uint8Array => wrap(samples.complete(type, field, bytes));
      for (const [name, bytes, kind] of fieldCases(type, field, ordinary)) {
        yield [`${here}: ${name}`, wrapField(bytes), kind];
      }
      if (!isGroup) {
        const cut = writeField(type, field, ordinary).subarray(0, -1);
        yield [`${here}: cut short`, wrap(concatBytes([samples.leastOf(type) as Uint8Array, cut])), "damaged"];
      }
      if (!isCodec(field.type) || seen.has(field.type.fields) || level === MAX_LEVELS) continue;
      seen.add(field.type.fields);
      places.push({
        type: field.type,
        path: here,
        level: level + 1,
        isGroup: Boolean(field.group),
        wrap: (bytes) => wrapField(writeField(type, field, bytes)),
      });
    }
  }
}

function vectorOf(type: Codec, [name, bytes, kind]: Case): Vector {
  const vector: Vector = { name, type: type.name, hex: toHex(bytes) };
  if (kind === "damaged") return { ...vector, error: true };
  const message = type.decode(bytes);
  if (kind === "unordered" || !equalBytes(bytes, type.encode(message, AS_DECODED))) vector.match = "meaning";

  // A form is given only if it says all that the bytes do. Neither has unknown fields, and JSON has no year 10000.
  const readsBack = (read: () => AnyMessage): boolean =>
    unlessRejected(() => matches(bytes, type.encode(read(), AS_DECODED), vector.match, type)) === true;
  const value = unlessRejected(() => plainValueOf(toJson(type, message)));
  if (value !== undefined && readsBack(() => fromJson(type, JSON.stringify(value)))) vector.value = value;
  const text = unlessRejected(() => toText(type, message));
  if (text !== undefined && readsBack(() => fromText(type, text))) vector.text = text;
  if (vector.value === undefined && vector.text === undefined) vector.protoscope = disassemble(bytes);
  return vector;
}

/** `JSON.stringify` prints -0 as 0. ProtoJSON also takes a number as a string. */
function plainValueOf(json: string): JsonValue {
  return JSON.parse(json, (_, value) => (Object.is(value, -0) ? "-0" : value));
}
