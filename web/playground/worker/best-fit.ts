// Finds the message type of a schema that best fits some bytes or some JSON.
import { decodeUtf8 } from "../../../src/bytes/utf8.ts";
import { innerTypeOf } from "../../../src/codec/occurrences.ts";
import {
  acceptsWireType,
  enumNameOf,
  fieldByNumber,
  isEnumeration,
  type MessageType,
} from "../../../src/codec/reflect.ts";
import type { Codec, FieldInfo } from "../../../src/codec/types.ts";
import { fromPastedJson } from "../../../src/formats/json/parse.ts";
import { checkRun } from "../../../src/inspect/explain/read-value.ts";
import type { ScalarType } from "../../../src/wire/scalar-types.ts";
import { forEachField, type Range, type Span, scanField } from "../../../src/wire/scan.ts";
import { LEN, VARINT } from "../../../src/wire/tag.ts";
import { varintNumber } from "../../../src/wire/varint.ts";

/** What one field adds to a type's score. */
const SCORE = {
  /** The value suits the field, and is unlikely to do so by chance: it is readable text. */
  convincing: 3,
  matching: 2,
  /** The field accepts the value, but would accept nearly anything, as bytes and packed runs do. */
  possible: 1,
  /** A newer schema may have added the field. */
  unknown: -1,
  /** An encoder would not write this: another wire type, a bool of 7, a singular field twice, a required one absent. */
  odd: -3,
  /** The decoder would refuse it. */
  impossible: Number.NEGATIVE_INFINITY,
};

// Only the start of a large input is scored, so that thousands of types can be tried.
const MAX_FIELDS = 300;
const MAX_FIELDS_PER_MESSAGE = 60;
const MAX_VALUE_BYTES = 4096;

/** The types that share the best score, the likeliest first. The list is empty if none fits. */
export function fitBytes(types: Codec[], bytes: Uint8Array): Codec[] {
  // Without one whole field there is no evidence. A file's main message is usually its last, so prefer that.
  if (!scanField(bytes, 0, bytes.length)) return outermostFirst(types.toReversed());
  const fits = types.map((type) => ({ type, ...scoreOf(type, bytes) })).filter((fit) => fit.isCandidate);
  const best = fits.reduce((most, { score }) => Math.max(most, score), SCORE.impossible);
  return smallestFirst(fits.filter(({ score }) => score === best).map(({ type }) => type));
}

/** The types that accept the JSON, the likeliest first. */
export function fitJson(types: Codec[], json: string): Codec[] {
  const accepts = (type: Codec): boolean => {
    try {
      fromPastedJson(type, json, { allowPartial: true });
      return true;
    } catch {
      return false;
    }
  };
  return smallestFirst(types.filter(accepts));
}

/** Of types that fit equally well, the one with the fewest fields leaves the least unexplained. */
function smallestFirst(types: Codec[]): Codec[] {
  return outermostFirst(types.toReversed()).sort((a, b) => a.fields.length - b.fields.length);
}

function outermostFirst(types: Codec[]): Codec[] {
  const inner = new Set(types.flatMap((type) => type.fields.map((field) => field.type !== type && field.type)));
  return types.toSorted((a, b) => Number(inner.has(a)) - Number(inner.has(b)));
}

function scoreOf(root: Codec, bytes: Uint8Array): { score: number; isCandidate: boolean } {
  let fieldsLeft = MAX_FIELDS;
  let matches = 0;

  function scoreMessage(type: MessageType, { valueStart, valueEnd }: Range, isRoot: boolean): number {
    const seen = new Set<FieldInfo>();
    let score = 0;
    let count = 0;
    const hasRoom = (): boolean => count < MAX_FIELDS_PER_MESSAGE && fieldsLeft > 0;
    const stop = forEachField(bytes, valueStart, valueEnd, (span) => {
      if (!hasRoom()) return false;
      count++;
      fieldsLeft--;
      score += scoreField(type, span, seen);
      return true;
    });
    if (stop < valueEnd) {
      if (!hasRoom()) return score;
      // Input that is broken at the top level is equally broken for every type.
      return isRoot ? score : SCORE.impossible;
    }
    return score + SCORE.odd * type.fields.filter((field) => field.label === "required" && !seen.has(field)).length;
  }

  function scoreField(parent: MessageType, span: Span, seen: Set<FieldInfo>): number {
    const field = fieldByNumber(parent, span.number);
    if (!field) return SCORE.unknown;
    if (!acceptsWireType(field, span.wireType)) return SCORE.odd;
    const isDuplicate = seen.has(field) && field.label !== "repeated" && field.label !== "map";
    seen.add(field);
    matches++;
    return scoreValue(parent, field, span) + (isDuplicate ? SCORE.odd : 0);
  }

  function scoreValue(parent: MessageType, field: FieldInfo, span: Span): number {
    const inner = innerTypeOf(parent, field);
    if (inner) return SCORE.matching + scoreMessage(inner, span, false);
    if (span.wireType === VARINT) return scoreVarint(field, varintNumber(bytes, span.valueStart, span.valueEnd));
    if (span.wireType !== LEN) return SCORE.matching;
    if (field.type === "bytes" || span.valueEnd - span.valueStart > MAX_VALUE_BYTES) return SCORE.possible;
    if (field.type === "string") return scoreString(field, bytes.subarray(span.valueStart, span.valueEnd));
    try {
      checkRun(bytes, span, isEnumeration(field.type) ? "int32" : (field.type as ScalarType));
      return SCORE.possible;
    } catch {
      return SCORE.impossible;
    }
  }

  const score = scoreMessage(root, { valueStart: 0, valueEnd: bytes.length }, true);
  return { score, isCandidate: matches > 0 && score > SCORE.impossible };
}

function scoreVarint({ type }: FieldInfo, value: number): number {
  if (isEnumeration(type)) return enumNameOf(type, value) === undefined ? SCORE.unknown : SCORE.matching;
  if (type === "bool") return value > 1 ? SCORE.odd : SCORE.matching;
  const isNegativeInt32 = type === "int32" && value >= 2 ** 64 - 2 ** 31;
  const overflows = `${type}`.endsWith("32") && value >= 2 ** 32 && !isNegativeInt32;
  return overflows ? SCORE.odd : SCORE.matching;
}

function scoreString({ lenientUtf8 }: FieldInfo, value: Uint8Array): number {
  const text = decodeUtf8(value);
  if (text === undefined) return lenientUtf8 ? SCORE.odd : SCORE.impossible;
  return /[^\P{Cc}\t\n\r]/u.test(text) ? SCORE.unknown : SCORE.convincing;
}
