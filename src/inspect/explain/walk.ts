// Walks bytes into explained fields, one at a time, so that a huge input need not be held as a tree.
import { toHex } from "../../bytes/hex.ts";
import { WireError, within } from "../../wire/error.ts";
import { tooDeep } from "../../wire/limits.ts";
import { isPadded, type Span, scanField } from "../../wire/scan.ts";
import { readString } from "../../wire/string.ts";
import { LEN, SGROUP, WIRE_TYPE_NAMES } from "../../wire/tag.ts";
import { varintNumber } from "../../wire/varint.ts";
import { cutField, diagnose, startsLikeMessage } from "./broken.ts";
import type { Declarations, Reading } from "./declared.ts";
import { guessedReading } from "./guessed.ts";
import type { Overrides } from "./overrides.ts";
import type { Survey } from "./survey.ts";
import type { LazyField } from "./tree.ts";
import { isNumeric, readAs, typeLabel } from "./values.ts";

export interface Walk {
  bytes: Uint8Array;
  maxDepth: number;
  overrides: Overrides;
  /** The first thing that was wrong. Nothing after it is read. */
  error?: WireError;
}

/** The message whose fields are being walked. Its paths are empty or end with a dot. */
export interface Scope {
  start: number;
  end: number;
  depth: number;
  declarations: Declarations | undefined;
  survey: Survey;
  path: string;
  namedPath: string;
}

export function* walkFields(walk: Walk, scope: Scope): Generator<LazyField> {
  const { bytes, maxDepth } = walk;
  const { start, end, depth } = scope;
  for (let offset = start; offset < end && !walk.error; ) {
    const span = scanField(bytes, offset, end, maxDepth - depth);
    if (span) {
      yield explainField(walk, scope, span, false);
      offset = span.end;
      continue;
    }
    const error = diagnose(bytes, offset, end, depth, maxDepth);
    const cut = error.code === "truncated" ? cutField(bytes, offset, end) : undefined;
    if (cut) yield explainField(walk, scope, cut, true);
    // This replaces an error from inside the cut field, which only follows from the cut.
    walk.error = locate(scope.path.slice(0, -1), error);
  }
}

function explainField(walk: Walk, scope: Scope, span: Span, isCut: boolean): LazyField {
  const { bytes, maxDepth } = walk;
  const { number, wireType, start, tagEnd, valueStart, valueEnd, end } = span;
  const { name, fate, reading: declared } = scope.declarations?.about(span, isCut) ?? {};
  const path = scope.path + number;
  const namedPath = scope.namedPath + (name ?? number);
  const reading = chooseReading(walk, scope, span, isCut, declared, [path, namedPath]);
  const { as, label = wireType === SGROUP ? "group" : as } = reading;
  const hex = (from: number, to: number): string => toHex(bytes.subarray(from, to));

  const field: LazyField = {
    path,
    number,
    wireType: WIRE_TYPE_NAMES[wireType],
    offset: start,
    size: end - start,
    hex: { tag: hex(start, tagEnd) },
    type: typeLabel(label, as !== "message" && isNumeric(as), span),
    alternatives: reading.alternatives ?? [],
    notes: [reading.note, fate, isCut && "cut short", isPadded(bytes, span) && "padded varint"].filter(
      (note) => typeof note === "string",
    ),
  };
  if (name) field.name = name;
  if (wireType === LEN) {
    field.length = varintNumber(bytes, tagEnd, valueStart);
    field.hex.length = hex(tagEnd, valueStart);
  }
  if (end > valueEnd) field.hex.endTag = hex(valueEnd, end);

  if (as === "message") {
    const depth = scope.depth + 1;
    if (depth > maxDepth) walk.error = locate(path, tooDeep(maxDepth, valueStart));
    const survey = scope.survey.inside(span);
    const inner = { start: valueStart, end: valueEnd, depth, declarations: reading.inner, survey };
    field.fields = walkFields(walk, { ...inner, path: `${path}.`, namedPath: `${namedPath}.` });
    return field;
  }
  field.hex.value = hex(valueStart, valueEnd);
  try {
    field.value = readAs(bytes, span, as);
    if (as === "string" && reading.strict && !isCut) readString({ source: bytes, offset: tagEnd, end });
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    walk.error = locate(path, error);
  }
  return field;
}

function chooseReading(
  { bytes, overrides }: Walk,
  { survey }: Scope,
  span: Span,
  isCut: boolean,
  declared: Reading | undefined,
  paths: string[],
): Reading {
  const chosen = overrides.find(span, ...paths);
  if (declared?.inner && (!chosen || chosen === "message")) return declared;
  if (chosen) return { as: chosen };
  if (span.wireType === LEN && overrides.reachesInto(...paths)) return { as: "message" };
  if (declared) return declared;

  const guessed = guessedReading(bytes, span, survey);
  const isText = guessed.as === "string" && bytes[span.valueStart] > 0x1f;
  return isCut && !isText && startsLikeMessage(bytes, span) ? { as: "message" } : guessed;
}

function locate(path: string, error: WireError): WireError {
  return path ? (within(path, error) as WireError) : error;
}
