// Makes a vector file for a type: it runs each family of cases at each place, and describes each case's bytes.

import { toHex } from "../../bytes/hex.ts";
import { equalBytes } from "../../bytes/view.ts";
import { isCodec } from "../../codec/reflect.ts";
import type { AnyMessage, Codec, FieldInfo } from "../../codec/types.ts";
import { fromJson } from "../../formats/json/parse.ts";
import { toJson } from "../../formats/json/print.ts";
import { fromText } from "../../formats/text/parse.ts";
import { toText } from "../../formats/text/print.ts";
import type { JsonValue } from "../../support/json-value.ts";
import { checkType } from "../arguments.ts";
import { invalidInput, invalidOption } from "../error.ts";
import { disassemble } from "../notation/disassemble.ts";
import { withBigints } from "../with-bigints.ts";
import { AS_DECODED, matches, unlessRejected } from "./compare.ts";
import { GENERATED_TAGS, type Vector, type VectorFile } from "./file.ts";
import { brokenFieldCases, brokenMessageCases } from "./generate/damage.ts";
import { Limits, type MakeVectorsOptions } from "./generate/limits.ts";
import { mapCases, repeatedCases } from "./generate/lists.ts";
import { deepMergeCases, mergeCases, oneofCases, orderCases, positionCases } from "./generate/messages.ts";
import { type Case, deepestIn, Place, placesIn } from "./generate/place.ts";
import { Samples } from "./generate/samples.ts";
import { spellingCases, valueCases } from "./generate/scalars.ts";
import { largeCases, sizeCases } from "./generate/sizes.ts";
import { survey } from "./generate/survey.ts";
import { lookalikeCases, nestedUnknownCases, unknownCases } from "./generate/unknown.ts";

/** Large vectors are added while the file has fewer characters than this. They always get `MIN_LARGE_ROOM`. */
const FILE_ROOM = 980_000;
const MIN_LARGE_ROOM = 300_000;
/** Vectors of more bytes than this are tagged "large". */
const LARGE_BYTES = 1024;
/** Vectors of more bytes than this give their content in one form only. */
const BOTH_FORMS_BYTES = 100;

/**
 * Generates test vectors for a message type. They cover the boundary values of each field, unusual encodings that a
 * decoder must accept, and invalid bytes that it must reject. The result is the same on every run.
 * @example makeVectors(Point).vectors.map(({ name }) => name) // ["no fields", "every field", ..., "x: -1", ...]
 */
export function makeVectors(type: Codec, options?: MakeVectorsOptions): VectorFile {
  if (!checkType(type)) throw invalidOption('expected a codec as the type, such as schema.message("Name")');
  return vectorsFor(withBigints(type), new Limits(options));
}

function vectorsFor(type: Codec, limits: Limits): VectorFile {
  const samples = new Samples(limits);
  if (!samples.leastOf(type)) {
    throw invalidInput(`the required fields of ${type.name} form a loop, or are too many to write`);
  }
  const places = placesIn(new Place(samples, type));
  const vectors = Array.from(smallCases(places), (found) => vectorOf(type, found, limits) ?? []).flat();

  let room = Math.max(FILE_ROOM - vectors.reduce((sum, vector) => sum + lineLengthOf(vector), 0), MIN_LARGE_ROOM);
  const largeNames = new Set<string>();
  for (const { size, build } of largeCases(places)) {
    // A byte takes two characters of hex, and some of content.
    const found = size * 2 < room ? build() : undefined;
    const vector = found && vectorOf(type, found, limits);
    if (!vector || lineLengthOf(vector) > room || largeNames.has(vector.name)) continue;
    largeNames.add(vector.name);
    room -= lineLengthOf(vector);
    vectors.push(vector);
  }
  return { version: 2, vectors };
}

function lineLengthOf(vector: Vector): number {
  return JSON.stringify(vector).length + "  ,\n".length;
}

function* smallCases(places: Place[]): Generator<Case> {
  const [root] = places;
  const least = root.message();
  const isAnyFixed = root.fields.some((field) => {
    const { isFixedCount, isFixedLength } = root.limitsOf(field);
    return isFixedCount || isFixedLength;
  });
  const needed = isAnyFixed ? "only the fields that are always written" : "only the required fields";
  yield [least.length > 0 ? needed : "no fields", least];
  const counted = new Set<string>();
  for (const place of places) {
    yield* place.ofMessage(orderCases(place));
    for (const field of place.fields) yield* fieldCases(place, field, counted);
    yield* place.ofMessage(oneofCases(place));
    yield* depthCases(place);
  }
  const deepest = deepestIn(root);
  if (!places.some(({ path }) => path === deepest.path)) yield* depthCases(deepest);
}

/** What a decoder can get right in the outermost message, and wrong further in. */
function* depthCases(place: Place): Generator<Case> {
  if (place.level > 1) {
    yield* place.ofMessage([[`populated at a depth of ${place.level}`, place.message(...place.parts(1, 2))]]);
  }
  yield* deepMergeCases(place);
  if (!place.isMessageSet) yield* place.ofMessage(unknownCases(place));
  yield* brokenMessageCases(place);
}

function* fieldCases(place: Place, field: FieldInfo, counted: Set<string>): Generator<Case> {
  yield* place.ofField(field, valueCases(place, field));
  yield* place.ofField(field, sizeCases(place, field, counted));
  yield* place.ofField(field, nestedUnknownCases(place, field));
  yield* brokenFieldCases(place, field);
  if (place.isMessageSet) return;
  if (field.label === "map") yield* place.ofField(field, mapCases(place, field));
  else if (field.label === "repeated") yield* place.ofField(field, repeatedCases(place, field));
  else if (isCodec(field.type)) yield* place.ofField(field, mergeCases(place, field));
  yield* place.ofField(field, spellingCases(place, field));
  yield* place.ofMessage(positionCases(place, field));
  yield* place.ofMessage(lookalikeCases(place, field));
}

/** There is no vector for a valid case that the limits rule out. */
function vectorOf(type: Codec, [name, bytes, kind]: Case, limits: Limits): Vector | undefined {
  const found = survey(type, bytes, limits);
  const isValid = kind !== "damaged";
  if (isValid && found.breaksLimits) return undefined;
  const message = isValid ? type.decode(bytes) : undefined;
  const isUnusual = message && (kind === "padded" || !equalBytes(bytes, type.encode(message, AS_DECODED)));
  const applies = {
    invalid: !isValid,
    "non-canonical": isUnusual,
    "unknown-fields": isValid && found.hasUnknownFields,
    merge: isValid && found.hasMerge,
    groups: found.hasGroups,
    large: bytes.length > LARGE_BYTES,
  };
  const tags = GENERATED_TAGS.filter((tag) => applies[tag]);
  const vector: Vector = { name, type: type.name, ...(tags.length > 0 && { tags }), hex: toHex(bytes) };
  if (!message) return { ...vector, error: true };
  if (isUnusual || found.hasSeveralEntries) vector.match = "meaning";

  // A form is given only if it says all that the bytes do. Neither has unknown fields, and JSON has no year 10000.
  const readsBack = (read: () => AnyMessage): boolean =>
    unlessRejected(() => matches(bytes, type.encode(read(), AS_DECODED), vector.match, type)) === true;
  if (!found.hasUnknownFields) {
    const value = unlessRejected(() => plainValueOf(toJson(type, message)));
    if (value !== undefined && readsBack(() => fromJson(type, JSON.stringify(value)))) vector.value = value;
    const needsText = vector.value === undefined || bytes.length <= BOTH_FORMS_BYTES;
    const text = needsText ? unlessRejected(() => toText(type, message)) : undefined;
    if (text !== undefined && readsBack(() => fromText(type, text))) vector.text = text;
  }
  if (vector.value === undefined && vector.text === undefined) vector.protoscope = disassemble(bytes);
  return vector;
}

/** `JSON.stringify` prints -0 as 0. ProtoJSON also takes a number as a string. */
function plainValueOf(json: string): JsonValue {
  return JSON.parse(json, (_, value) => (Object.is(value, -0) ? "-0" : value));
}
