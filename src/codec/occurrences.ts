// What `decode` does with each field on the wire, worked out on the bytes: whether a value belongs to a field, and
// which value wins. The tools that explain, compare and edit bytes all ask here, so that they agree with the decoder.
import { finishOutput, takeBuffer } from "../bytes/output.ts";
import { walkRun } from "../wire/packed.ts";
import { Kind, type ScalarValue } from "../wire/scalar-types.ts";
import { readScalar, writeScalar } from "../wire/scalars.ts";
import { type Range, type Span, scanField } from "../wire/scan.ts";
import { readString } from "../wire/string.ts";
import { LEN, makeTag, VARINT, type WireType, writeTag } from "../wire/tag.ts";
import { varintEnd, varintNumber } from "../wire/varint.ts";
import {
  acceptsRun,
  acceptsValue,
  acceptsWireType,
  entryTypeOf,
  fieldByNumber,
  isCodec,
  isEnumeration,
  kindOfType,
  type MessageType,
  propertyOf,
  traitsOf,
  wireTypeOfField,
  zeroOf,
} from "./reflect.ts";
import type { FieldInfo } from "./types.ts";

/** Some bytes that hold a value, or the fields of a message. */
export interface Payload extends Range {
  bytes: Uint8Array;
}

/**
 * One field on the wire. For an item of a message set, `start` and `end` are those of the whole item, and the rest
 * describes the extension inside it.
 */
export interface Occurrence extends Span, Payload {
  /** The field that takes the value. Undefined if the decoder keeps it as an unknown field. */
  field: FieldInfo | undefined;
  /**
   * Names where the value is stored: a singular field, a oneof, or one key of a map. Occurrences with the same place
   * compete for it. The items of a list and unknown fields have none, as all of them are kept.
   */
  place: string | undefined;
}

export function payloadOf(bytes: Uint8Array): Payload {
  return { bytes, valueStart: 0, valueEnd: bytes.length };
}

// Which field does a value belong to?

/**
 * The fields of a message's copies in a row, which is how copies merge. A copy ends where its bytes are broken. `scan`
 * finds one field, as `scanField` does.
 */
export function* occurrencesIn(
  copies: readonly Payload[],
  type: MessageType | undefined,
  maxDepth: number,
  scan = scanField,
): Generator<Occurrence> {
  for (const { bytes, valueStart, valueEnd } of copies) {
    // This loop yields, so it cannot be a callback of `forEachField`.
    let span = scan(bytes, valueStart, valueEnd, maxDepth);
    for (; span; span = scan(bytes, span.end, valueEnd, maxDepth)) yield occurrenceOf(bytes, span, type, maxDepth);
  }
}

/** What a message of this type makes of one whole field. */
export function occurrenceOf(
  bytes: Uint8Array,
  span: Span,
  type: MessageType | undefined,
  maxDepth: number,
): Occurrence {
  if (!type) return unknownAt(bytes, span);
  const occurrence = unknownAt(bytes, extensionIn(bytes, span, type) ?? span);
  const field = fieldByNumber(type, occurrence.number);
  if (!field || !acceptsWireType(field, occurrence.wireType)) return occurrence;
  if (field.label === "map") {
    const entry = entryPartsOf(occurrence, entryTypeOf(type, field), maxDepth);
    if (isClosedEnum(field) && !acceptsValue(field.type, scalarIn(entry.value[0], field))) return occurrence;
    occurrence.place = `${field.number}:${entry.key}`;
  } else {
    const isOneNumber = isClosedEnum(field) && occurrence.wireType === VARINT;
    if (isOneNumber && !acceptsValue(field.type, scalarIn(occurrence, field))) return occurrence;
    if (field.label !== "repeated") occurrence.place = placeOf(field);
  }
  occurrence.field = field;
  return occurrence;
}

/** The place of a singular field or a oneof. The dot keeps it apart from the places of maps. */
export function placeOf(field: FieldInfo): string {
  return `.${propertyOf(field)}`;
}

function unknownAt(bytes: Uint8Array, span: Span): Occurrence {
  const { number, wireType, start, tagEnd, valueStart, valueEnd, end } = span;
  return { bytes, number, wireType, start, tagEnd, valueStart, valueEnd, end, field: undefined, place: undefined };
}

function isClosedEnum({ type }: FieldInfo): boolean {
  return isEnumeration(type) && type.closed;
}

/** If the field is an item of a message set and holds a known extension, that extension. */
function extensionIn(bytes: Uint8Array, span: Span, type: MessageType): Span | undefined {
  const { number, wireType, start, tagEnd, end } = span;
  const { messageSet } = traitsOf(type);
  const input = { source: bytes, offset: tagEnd, end };
  // The field has been scanned, so its depth is within the caller's limit.
  const item = messageSet?.peekItem(input, makeTag(number, wireType), 0, Number.POSITIVE_INFINITY);
  if (!item || !fieldByNumber(type, item.number)) return undefined;
  const valueStart = varintEnd(bytes, item.contentStart, end);
  const valueEnd = valueStart + varintNumber(bytes, item.contentStart, valueStart);
  return { number: item.number, wireType: LEN, start, tagEnd: item.contentStart, valueStart, valueEnd, end };
}

// What does it hold?

/** The type of the fields inside an occurrence of `field`, if it has any. */
export function innerTypeOf(parent: MessageType, field: FieldInfo): MessageType | undefined {
  if (field.label === "map") return entryTypeOf(parent, field);
  return isCodec(field.type) ? field.type : undefined;
}

/** The decoded value of one scalar or enum, or the type's zero if it is absent. Invalid UTF-8 reads as U+FFFD. */
export function scalarIn(occurrence: Occurrence | undefined, { type }: FieldInfo): ScalarValue {
  if (!occurrence) return zeroOf(type) as ScalarValue;
  const input = { source: occurrence.bytes, offset: occurrence.tagEnd, end: occurrence.valueEnd };
  return type === "string" ? readString(input, true) : readScalar(input, kindOfType(type));
}

export interface EntryParts {
  key: ScalarValue;
  /** The occurrences that make the value: none, one, or the copies of a message. */
  value: Occurrence[];
}

export function entryPartsOf(entry: Payload, entryType: MessageType, maxDepth: number): EntryParts {
  const [keyField, valueField] = entryType.fields;
  const parts = [...occurrencesIn([entry], undefined, maxDepth)];
  // The last value counts even if a closed enum does not have it: the whole entry is then unknown.
  const partsOf = (field: FieldInfo): Occurrence[] =>
    parts
      .filter(({ number, wireType }) => number === field.number && acceptsWireType(field, wireType))
      .map((part) => ({ ...part, field, place: placeOf(field) }));
  const values = partsOf(valueField);
  return {
    key: scalarIn(partsOf(keyField).at(-1), keyField),
    value: isCodec(valueField.type) ? values : values.slice(-1),
  };
}

export function isRun({ field, wireType }: Occurrence): boolean {
  return field !== undefined && wireType === LEN && acceptsRun(field);
}

/** The occurrences in order, with each LEN one split into its numbers, which have no tags. A broken run ends early. */
function splitRuns(occurrences: Occurrence[], wireType: WireType): Occurrence[] {
  const items: Occurrence[] = [];
  for (const occurrence of occurrences) {
    if (occurrence.wireType !== LEN) {
      items.push(occurrence);
      continue;
    }
    const { bytes, number, field, place } = occurrence;
    walkRun(bytes, occurrence.valueStart, occurrence.valueEnd, wireType, (start, end) => {
      const tagEnd = start;
      items.push({ bytes, number, wireType, start, tagEnd, valueStart: start, valueEnd: end, end, field, place });
    });
  }
  return items;
}

/** The items that the occurrences of a repeated field give its list. */
export function itemsIn(occurrences: Occurrence[], field: FieldInfo): Occurrence[] {
  if (!acceptsRun(field)) return occurrences;
  const items = splitRuns(occurrences, wireTypeOfField(field));
  return isClosedEnum(field) ? items.filter((item) => acceptsValue(field.type, scalarIn(item, field))) : items;
}

/** The unknown fields that some occurrences give their message, in order. */
export function unknownIn(occurrences: Occurrence[]): Occurrence[] {
  const unknown: Occurrence[] = [];
  for (const occurrence of occurrences) {
    const { field } = occurrence;
    if (!field) {
      unknown.push(occurrence);
    } else if (isClosedEnum(field) && isRun(occurrence)) {
      for (const item of unknownNumbersIn(occurrence, field)) unknown.push(item);
    }
  }
  return unknown;
}

/** The numbers of a run that its closed enum does not have. As in the decoder, each gets a tag of its own. */
function unknownNumbersIn(run: Occurrence, field: FieldInfo): Iterable<Occurrence> {
  const output = { buffer: takeBuffer(), length: 0 };
  walkRun(run.bytes, run.valueStart, run.valueEnd, VARINT, (offset, end) => {
    const number = readScalar({ source: run.bytes, offset, end }, Kind.Int32);
    if (acceptsValue(field.type, number)) return;
    writeTag(output, field.number, VARINT);
    writeScalar(output, Kind.Int32, number);
  });
  return occurrencesIn([payloadOf(finishOutput(output))], undefined, 0);
}

// Which value wins?

/** Copies of a singular message merge. Anything else that comes for the same place replaces what was there. */
export function merges(earlier: Occurrence, { field, number }: Occurrence): boolean {
  return earlier.number === number && field !== undefined && field.label !== "map" && isCodec(field.type);
}

/** What is left in each place once all the occurrences of one message have been read. */
export class Winners {
  private readonly byPlace = new Map<string | undefined, Occurrence[]>();

  constructor(occurrences: Iterable<Occurrence>) {
    for (const occurrence of occurrences) {
      if (occurrence.place === undefined) continue;
      const held = this.byPlace.get(occurrence.place);
      if (held && merges(held[0], occurrence)) held.push(occurrence);
      else this.byPlace.set(occurrence.place, [occurrence]);
    }
  }

  /** The one occurrence that wins a place, or the copies of a message that merge there. */
  at(place: string | undefined): Occurrence[] {
    return this.byPlace.get(place) ?? [];
  }

  /** Whether a later occurrence leaves nothing of this one in the decoded message. */
  isOverridden({ place, start }: Occurrence): boolean {
    const [first] = this.at(place);
    return first !== undefined && start < first.start;
  }
}
