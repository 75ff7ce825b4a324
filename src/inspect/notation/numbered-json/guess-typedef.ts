import { decodeUtf8 } from "../../../bytes/utf8.ts";
import { MAX_DEPTH } from "../../../wire/limits.ts";
import { walkRun } from "../../../wire/packed.ts";
import { Kind, wireTypeOfKind } from "../../../wire/scalar-types.ts";
import { readScalar } from "../../../wire/scalars.ts";
import { forEachField, isMessage, isPadded, type Range, type Span, scanField } from "../../../wire/scan.ts";
import { I32, LEN, makeTag, SGROUP, VARINT } from "../../../wire/tag.ts";
import { paddingOf } from "../../../wire/varint.ts";
import { type Each, type Guess, rankForAll } from "../../guess/rank.ts";
import { type FieldType, isNested, isPacked, numberKind, type Typedef } from "./typedef.ts";

const TYPES_BY_GUESS: Partial<Record<Guess, string>> = {
  bytes: "bytes_hex",
  "packed varint": "packed_int",
  "packed float": "packed_float",
  "packed double": "packed_double",
};

/** A list of valid fields. It stores only their offsets, because millions of spans would fill the heap. */
export class FieldList {
  private readonly starts: number[] = [];

  constructor(private readonly bytes: Uint8Array) {}

  get length(): number {
    return this.starts.length;
  }

  push(span: Span): void {
    this.starts.push(span.start);
  }

  at(index: number): Span {
    return scanField(this.bytes, this.starts[index], this.bytes.length) as Span;
  }

  some(test: (span: Span) => boolean): boolean {
    return this.starts.some((_, index) => test(this.at(index)));
  }

  forEach(visit: (span: Span) => void): void {
    for (let index = 0; index < this.length; index++) visit(this.at(index));
  }
}

/** Adds a field to the list for `key`, and creates that list if needed. */
export function addField<Key>(lists: Map<Key, FieldList>, key: Key, bytes: Uint8Array, span: Span): void {
  if (!lists.has(key)) lists.set(key, new FieldList(bytes));
  lists.get(key)?.push(span);
}

/** The first of a field's types that can read this occurrence. The typedef is complete, so the last needs no check. */
export function typeFor(bytes: Uint8Array, span: Span, typedef: Typedef, depth: number): FieldType {
  const types = typedef.get(span.number) as FieldType[];
  return types.find(({ type }, index) => index === types.length - 1 || fits(bytes, span, type, depth)) as FieldType;
}

/** Adds a guessed type for each field that the typedef cannot read. `messages` are all those that share the typedef. */
export function completeTypedef(bytes: Uint8Array, messages: Each<Range>, typedef: Typedef, depth: number): void {
  const forEachSpan = (visit: (span: Span) => void): void =>
    messages.forEach(({ valueStart, valueEnd }) => void forEachField(bytes, valueStart, valueEnd, visit));

  const untyped = new Map<number, FieldList>();
  forEachSpan((span) => {
    const hasType = typedef.get(span.number)?.some(({ type }) => fits(bytes, span, type, depth));
    if (!hasType) addField(untyped, makeTag(span.number, span.wireType), bytes, span);
  });
  for (const alike of untyped.values()) {
    const { number } = alike.at(0);
    const types = typedef.get(number) ?? [];
    const id = types.length > 0 ? `${types.reduce((last, type) => Math.max(last, Number(type.id)), 0) + 1}` : "";
    const added = { id, type: guessType(bytes, alike, depth), name: types[0]?.name ?? "", fields: new Map() };
    typedef.set(number, [...types, added]);
  }
  untyped.clear();

  const nested = new Map<FieldType, FieldList>();
  forEachSpan((span) => {
    const type = typeFor(bytes, span, typedef, depth);
    if (isNested(type.type)) addField(nested, type, bytes, span);
  });
  for (const [type, alike] of nested) completeTypedef(bytes, alike, type.fields, depth + 1);
}

function fits(bytes: Uint8Array, { wireType, valueStart, valueEnd }: Span, type: string, depth: number): boolean {
  const kind = numberKind(type);
  if (kind !== undefined && !isPacked(type)) return wireType === wireTypeOfKind(kind);
  if (wireType !== (type === "group" ? SGROUP : LEN)) return false;
  if (type === "message") return depth < MAX_DEPTH && isMessage(bytes, valueStart, valueEnd, MAX_DEPTH - depth - 1);
  if (type === "string") return decodeUtf8(bytes.subarray(valueStart, valueEnd)) !== undefined;
  return kind === undefined || walkRun(bytes, valueStart, valueEnd, wireTypeOfKind(kind), () => true);
}

function guessType(bytes: Uint8Array, spans: FieldList, depth: number): string {
  const { wireType } = spans.at(0);
  if (wireType === SGROUP) return "group";
  if (wireType !== LEN) return guessNumber(bytes, spans);
  const ranked = rankForAll(bytes, LEN, spans).map((guess) => TYPES_BY_GUESS[guess] ?? guess);
  const suitsAll = (type: string): boolean =>
    !spans.some((span) => !fits(bytes, span, type, depth) || losesBytes(bytes, span, type));
  return ranked.find(suitsAll) ?? "bytes_hex";
}

function guessNumber(bytes: Uint8Array, spans: FieldList): string {
  const { wireType } = spans.at(0);
  const [best] = rankForAll(bytes, wireType, spans);
  if (wireType === VARINT) return best === "uint64" ? "uint" : "int";
  if (best !== "float" && best !== "double") return best;
  if (!spans.some((span) => holdsNan(bytes, span, best === "float" ? Kind.Float : Kind.Double))) return best;
  return wireType === I32 ? "fixed32" : "fixed64";
}

/** JSON cannot say which of the many NaNs a value was. */
function holdsNan(bytes: Uint8Array, { valueStart, valueEnd }: Range, kind: Kind): boolean {
  const input = { source: bytes, offset: valueStart, end: valueEnd };
  while (input.offset < valueEnd) if (Number.isNaN(readScalar(input, kind))) return true;
  return false;
}

/** Whether this type would lose padding or a NaN's bits in JSON. That would corrupt a payload that is really a key. */
function losesBytes(bytes: Uint8Array, span: Span, type: string): boolean {
  if (type === "message") return holdsPadding(bytes, span);
  const kind = numberKind(type);
  if (kind === Kind.Float || kind === Kind.Double) return holdsNan(bytes, span, kind);
  let padding = 0;
  if (isPacked(type)) {
    walkRun(bytes, span.valueStart, span.valueEnd, VARINT, (start, end) => {
      padding += paddingOf(bytes, start, end);
    });
  }
  return padding > 0;
}

function holdsPadding(bytes: Uint8Array, { valueStart, valueEnd }: Range): boolean {
  let isFound = false;
  forEachField(bytes, valueStart, valueEnd, (field) => {
    isFound ||= isPadded(bytes, field) || (field.wireType === SGROUP && holdsPadding(bytes, field));
  });
  return isFound;
}
