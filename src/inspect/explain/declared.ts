// Works out how to show each field of a message that has a codec.

import { toBase58 } from "../../bytes/base58.ts";
import {
  innerTypeOf,
  type Occurrence,
  occurrenceOf,
  type Payload,
  placeOf,
  scalarIn,
  unknownIn,
  Winners,
} from "../../codec/occurrences.ts";
import {
  acceptsRun,
  acceptsWireType,
  emptyValueOf,
  enumNameOf,
  fieldByNumber,
  isCodec,
  isEnumeration,
  type MessageType,
  setField,
  traitsOf,
  wireTypeOfField,
} from "../../codec/reflect.ts";
import type { AnyMessage, Codec, Enumeration, FieldInfo } from "../../codec/types.ts";
import { findAnyType } from "../../formats/any.ts";
import { wellKnownOf } from "../../formats/well-known.ts";
import { cached } from "../../support/cached.ts";
import { WireError } from "../../wire/error.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import type { Span } from "../../wire/scan.ts";
import { LEN, makeTag, VARINT, WIRE_TYPE_NAMES } from "../../wire/tag.ts";
import { checkType } from "../arguments.ts";
import type { Scanner } from "../scanner.ts";
import { timeText } from "./time.ts";
import type { ExplainedField } from "./tree.ts";

/** How to read and label one field. */
export interface FieldReading {
  as: ScalarType | "message";
  /** The name to show in place of `as`, such as that of a message or an enum. */
  label?: string;
  /** For a message, what is declared about its fields. */
  inner?: Declarations;
  /** Whether invalid UTF-8 is an error. */
  strict?: boolean;
  note?: string;
  alternatives?: ExplainedField["alternatives"];
}

/** What is declared about one field. Without a `reading`, it has to be guessed. */
export interface Declared {
  name?: string;
  reading?: FieldReading;
  /** Set if the decoded message lacks this value, such as "unknown field" or "overridden by a later id". */
  whyUnused?: string;
}

export interface Declarations {
  /** `isCut` says that the field runs past the end of the input. */
  about(span: Span, isCut: boolean): Declared;
}

/** Base58 takes quadratic time, and its users have keys and signatures of at most this size. */
const MAX_BASE58_BYTES = 64;

/** The results of `about` for numbers and strings, by tag. Without this table, `explain` takes a third longer. */
const plainTagsOf = /* @__PURE__ */ cached((fields: readonly FieldInfo[]) => {
  const declared = new Map<number, Declared>();
  for (const field of fields) {
    if (typeof field.type !== "string" || field.type === "bytes" || field.label === "map") continue;
    const plain = { name: field.name, whyUnused: undefined, reading: scalarReading(field) };
    declared.set(makeTag(field.number, wireTypeOfField(field)), plain);
    if (acceptsRun(field)) declared.set(makeTag(field.number, LEN), plain);
  }
  return declared;
});

export class DeclaredMessage implements Declarations {
  /** For a Timestamp or a Duration, its value in words. */
  readonly time: string | undefined;
  private readonly bytes: Uint8Array;
  /** Whether a field may override an earlier one. It is false for nearly all messages, which then skip `winners`. */
  private readonly mayHaveDuplicates: boolean;
  private readonly plainTags: Map<number, Declared> | undefined;
  private knownWinners: Winners | undefined;
  /** The nested messages that occur more than once and are merged, by their `place`. */
  private merged: Map<string | undefined, DeclaredMessage> | undefined;
  private scalars: AnyMessage | undefined;
  private typeUrl: string | undefined;

  constructor(
    private readonly type: MessageType,
    private readonly copies: Payload[],
    private readonly scanner: Scanner,
    /** The outermost type, whose schema has the types that an Any may hold. */
    private readonly root: Codec,
    private readonly depth = 0,
  ) {
    this.bytes = copies[0].bytes;
    this.mayHaveDuplicates = copies.length > 1 || mayHaveDuplicates(copies[0], type, scanner);
    this.time = timeText(type, copies);
    this.plainTags = this.mayHaveDuplicates || this.isOutermostTime ? undefined : plainTagsOf(type.fields);
  }

  /** A time is shown on the field that holds the message. No field holds the outermost, so `seconds` shows it. */
  private get isOutermostTime(): boolean {
    return this.depth === 0 && this.time !== undefined;
  }

  private get winners(): Winners {
    this.knownWinners ??= new Winners(this.scanner.occurrencesIn(this.copies, this.type));
    return this.knownWinners;
  }

  about(span: Span, isCut: boolean): Declared {
    const plain = this.plainTags?.get(makeTag(span.number, span.wireType));
    if (plain) return plain;
    const occurrence = occurrenceOf(this.bytes, span, isCut ? undefined : this.type, this.scanner.maxDepth);
    const field = fieldByNumber(this.type, occurrence.number);
    if (!field) return { whyUnused: "unknown field" };
    const { name } = field;
    if (!acceptsWireType(field, occurrence.wireType)) {
      return { name, whyUnused: `unknown field: declared as ${WIRE_TYPE_NAMES[wireTypeOfField(field)]}` };
    }
    const reading = this.readingOf(occurrence, field, isCut);
    const whyUnused = isCut ? undefined : this.whyUnused(occurrence, field);
    const isItem = occurrence.tagEnd !== span.tagEnd;
    return { name, whyUnused, reading: isItem ? itemReading(occurrence, reading) : reading };
  }

  private whyUnused(occurrence: Occurrence, field: FieldInfo): string | undefined {
    if (!occurrence.field) return "unknown field: the enum is closed";
    if (this.mayHaveDuplicates && this.winners.isOverridden(occurrence)) {
      const winner = this.winners.at(occurrence.place)[0].field as FieldInfo;
      return `overridden by a later ${field.label === "map" ? "entry with the same key" : winner.name}`;
    }
    const count = isEnumeration(field.type) ? unknownIn([occurrence]).length : 0;
    return count > 0 ? `unknown fields: ${count} of the numbers, as the enum is closed` : undefined;
  }

  private readingOf(occurrence: Occurrence, field: FieldInfo, isCut: boolean): FieldReading | undefined {
    const inner = innerTypeOf(this.type, field);
    if (inner) {
      const label = field.label === "map" ? "map entry" : inner.name;
      return this.messageReading(occurrence, inner, isCut, label);
    }
    if (isEnumeration(field.type)) return enumReading(occurrence, field, field.type);
    if (field.type === "bytes") {
      return wellKnownOf(this.type) === "Any"
        ? this.anyReading(occurrence, isCut)
        : this.bytesReading(occurrence, field, isCut);
    }
    if (this.isOutermostTime && field === this.type.fields[0]) return { ...scalarReading(field), note: this.time };
    return scalarReading(field);
  }

  private messageReading(occurrence: Occurrence, type: MessageType, isCut: boolean, label = type.name): FieldReading {
    const inner = this.inside(occurrence, type);
    return { as: "message", label, inner, note: isCut ? undefined : inner.time };
  }

  /** The decoder does not check an Any's value, so one that does not fit its type is shown as bytes, with no error. */
  private anyReading(occurrence: Occurrence, isCut: boolean): FieldReading {
    // The last URL wins, and it may come after the value.
    this.typeUrl ??= (this.finalValueOf(this.type.fields[0]) as string | undefined) ?? "";
    const type = findAnyType(this.typeUrl, { root: this.root });
    if (!type) return { as: "bytes", note: "its type is not in the schema" };
    const maxDepth = this.scanner.maxDepth - this.depth - 1;
    if (maxDepth < 0) return { as: "bytes", note: "nested too deep to open" };
    try {
      const content = this.bytes.subarray(occurrence.valueStart, occurrence.valueEnd);
      if (!isCut) type.decode(content, { maxDepth, allowPartial: true });
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      return { as: "bytes", note: `not read as ${type.name}: ${error.problem ?? error.message}` };
    }
    return this.messageReading(occurrence, type, isCut);
  }

  private bytesReading(occurrence: Occurrence, { holds, showAs }: FieldInfo, isCut: boolean): FieldReading | undefined {
    if (holds) {
      const held = checkType(typeof holds === "function" ? holds(this.scalarValues()) : holds);
      return held && this.messageReading(occurrence, held, isCut);
    }
    const content = this.bytes.subarray(occurrence.valueStart, occurrence.valueEnd);
    const isShown = showAs === "base58" && content.length <= MAX_BASE58_BYTES;
    return { as: "bytes", note: isShown ? `base58 ${toBase58(content)}` : undefined };
  }

  /** A field in one copy of a message may be overridden in another, so the copies share their declarations. */
  private inside(occurrence: Occurrence, type: MessageType): DeclaredMessage {
    const { place } = occurrence;
    const copies = this.mayHaveDuplicates && !this.winners.isOverridden(occurrence) ? this.winners.at(place) : [];
    if (copies.length < 2) return new DeclaredMessage(type, [occurrence], this.scanner, this.root, this.depth + 1);
    this.merged ??= new Map();
    const merged = this.merged.get(place) ?? new DeclaredMessage(type, copies, this.scanner, this.root, this.depth + 1);
    this.merged.set(place, merged);
    return merged;
  }

  /** The message's singular scalars and enums, as `decode` gives them. They can be read even if the rest is broken. */
  private scalarValues(): AnyMessage {
    if (this.scalars) return this.scalars;
    this.scalars = {};
    for (const field of this.type.fields) {
      if (field.label === "repeated" || field.label === "map" || isCodec(field.type)) continue;
      const value = this.finalValueOf(field);
      if (value !== undefined) setField(this.scalars, field, value);
    }
    return this.scalars;
  }

  private finalValueOf(field: FieldInfo): unknown {
    const [winner] = this.winners.at(placeOf(field));
    return winner?.number === field.number ? scalarIn(winner, field) : emptyValueOf(field);
  }
}

/** A quick test for a singular field, a oneof or a map that occurs twice. It may give false positives. */
function mayHaveDuplicates(message: Payload, type: MessageType, scanner: Scanner): boolean {
  if (traitsOf(type).messageSet) return true;
  // A bit for each field number, modulo 32. The members of all oneofs share bit 0.
  let seen = 0;
  let seenTwice = 0;
  scanner.forEachField(message, ({ number }) => {
    const field = fieldByNumber(type, number);
    if (!field || field.label === "repeated") return true;
    const bit = field.oneof === undefined ? 1 << (number % 32) : 1;
    seenTwice = seen & bit;
    seen |= bit;
    return seenTwice === 0;
  });
  return seenTwice !== 0;
}

function scalarReading({ type, lenientUtf8 }: FieldInfo): FieldReading {
  return { as: type as ScalarType, strict: !lenientUtf8 };
}

function enumReading(occurrence: Occurrence, field: FieldInfo, type: Enumeration): FieldReading {
  const isOneNumber = occurrence.wireType === VARINT;
  const note = isOneNumber ? (enumNameOf(type, scalarIn(occurrence, field)) ?? "no name in the enum") : undefined;
  return { as: "int32", label: type.name, note };
}

/** An item of a message set is a group with two fields: the extension's number, and its message, read as `content`. */
function itemReading(extension: Occurrence, content: FieldReading | undefined): FieldReading {
  const about = ({ tagEnd, wireType, number }: Span): Declared => {
    if (tagEnd === extension.tagEnd) return { name: "message", reading: content };
    if (number === 2 && wireType === VARINT) return { name: "type_id", reading: { as: "uint32" } };
    return { whyUnused: "dropped" };
  };
  return { as: "message", label: "message set item", inner: { about } };
}
