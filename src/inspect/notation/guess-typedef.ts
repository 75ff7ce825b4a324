import { decodeUtf8 } from "../../bytes/utf8.ts";
import { groupBy } from "../../support/group.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { walkRun } from "../../wire/packed.ts";
import { Kind, wireTypeOfKind } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import { isMessage, isPadded, type Span, scanFields } from "../../wire/scan.ts";
import { I32, LEN, makeTag, SGROUP, VARINT } from "../../wire/tag.ts";
import { paddingOf } from "../../wire/varint.ts";
import { guessKind, meanScores, rank } from "../explain/guess.ts";
import { type FieldType, isNested, isPacked, numberKind, type Typedef } from "./typedef.ts";

const TYPES_BY_GUESS = { string: "string", message: "message", packed: "packed_int", bytes: "bytes_hex" };

/** The fields of a payload or group that is known to hold some. */
export function fieldsIn(bytes: Uint8Array, { valueStart, valueEnd }: Span): Span[] {
  return scanFields(bytes, valueStart, valueEnd) as Span[];
}

/** The first of a field's types that can read this occurrence. */
export function typeFor(bytes: Uint8Array, span: Span, typedef: Typedef, depth: number): FieldType | undefined {
  return typedef.get(span.number)?.find(({ type }) => fits(bytes, span, type, depth));
}

/** Adds a type for each field that has none that fits. `spans` come from all the messages that share the typedef. */
export function completeTypedef(bytes: Uint8Array, spans: Span[], typedef: Typedef, depth: number): void {
  const untyped = spans.filter((span) => !typeFor(bytes, span, typedef, depth));
  for (const alike of groupBy(untyped, (span) => makeTag(span.number, span.wireType)).values()) {
    const types = typedef.get(alike[0].number) ?? [];
    const id = types.length > 0 ? `${types.reduce((last, type) => Math.max(last, Number(type.id)), 0) + 1}` : "";
    const added = { id, type: guessType(bytes, alike, depth), name: types[0]?.name ?? "", fields: new Map() };
    typedef.set(alike[0].number, [...types, added]);
  }
  for (const [type, alike] of groupBy(spans, (span) => typeFor(bytes, span, typedef, depth) as FieldType)) {
    if (!isNested(type.type)) continue;
    completeTypedef(
      bytes,
      alike.flatMap((span) => fieldsIn(bytes, span)),
      type.fields,
      depth + 1,
    );
  }
}

function fits(bytes: Uint8Array, { wireType, valueStart, valueEnd }: Span, type: string, depth: number): boolean {
  const kind = numberKind(type);
  if (kind !== undefined && !isPacked(type)) return wireType === wireTypeOfKind(kind);
  if (wireType !== (type === "group" ? SGROUP : LEN)) return false;
  if (type === "message") return depth < MAX_DEPTH && isMessage(bytes, valueStart, valueEnd, MAX_DEPTH - depth - 1);
  if (type === "string") return decodeUtf8(bytes.subarray(valueStart, valueEnd)) !== undefined;
  return kind === undefined || walkRun(bytes, valueStart, valueEnd, wireTypeOfKind(kind), () => true);
}

function guessType(bytes: Uint8Array, spans: Span[], depth: number): string {
  const { wireType } = spans[0];
  if (wireType === SGROUP) return "group";
  if (wireType !== LEN) return guessNumber(bytes, spans);
  const filled = spans.filter((span) => span.valueEnd > span.valueStart);
  const votes = groupBy(filled, (span) => guessKind(bytes, span.valueStart, span.valueEnd));
  const ranked = [...votes].sort((a, b) => b[1].length - a[1].length);
  const types = ranked.map(([kind]) => TYPES_BY_GUESS[kind]);
  const suitsAll = (type: string): boolean =>
    spans.every((span) => fits(bytes, span, type, depth) && !hidesPadding(bytes, span, type));
  return filled.length === 0 ? "string" : (types.find(suitsAll) ?? "bytes_hex");
}

function guessNumber(bytes: Uint8Array, spans: Span[]): string {
  const { wireType } = spans[0];
  const [best] = rank(wireType, meanScores(bytes, spans));
  if (wireType === VARINT) return best === "uint64" ? "uint" : "int";
  if (best !== "float" && best !== "double") return best;
  // JSON cannot say which of the many NaNs it was.
  const kind = wireType === I32 ? Kind.Float : Kind.Double;
  const isNan = (span: Span): boolean =>
    Number.isNaN(readScalar({ source: bytes, offset: span.valueStart, end: span.end }, kind));
  if (!spans.some(isNan)) return best;
  return wireType === I32 ? "fixed32" : "fixed64";
}

/** JSON has no place for padding, so a wrong guess here would change what may be a key or a hash. */
function hidesPadding(bytes: Uint8Array, span: Span, type: string): boolean {
  const hasPadding = (field: Span): boolean =>
    isPadded(bytes, field) || (field.wireType === SGROUP && fieldsIn(bytes, field).some(hasPadding));
  if (type === "message") return fieldsIn(bytes, span).some(hasPadding);
  let padding = 0;
  if (isPacked(type)) {
    walkRun(bytes, span.valueStart, span.valueEnd, VARINT, (start, end) => {
      padding += paddingOf(bytes, start, end);
    });
  }
  return padding > 0;
}
