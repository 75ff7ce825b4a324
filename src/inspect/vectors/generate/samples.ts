// Ordinary values and messages, within the limits. Different seeds give different values, so that a value which lands
// in the wrong field or item shows.
import { encodeUtf8 } from "../../../bytes/utf8.ts";
import { concatBytes } from "../../../bytes/view.ts";
import { enumNamesOf, isCodec, isEnumeration, type MessageType, traitsOf } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import { integerAs } from "../../../formats/scalars.ts";
import { cached } from "../../../support/cached.ts";
import { MAX_DEPTH } from "../../../wire/limits.ts";
import type { ScalarType, ScalarValue } from "../../../wire/scalar-types.ts";
import { writeSetItem } from "../../encode-field.ts";
import { narrowRangeOf } from "./boundaries.ts";
import { entryOf, type Limits } from "./limits.ts";
import { contentOf, isList, lettersOf, writeEach, writeEntry, writeRun } from "./write.ts";

/** Required fields can multiply at each level, so that a small schema has no small message. */
const MAX_LEAST_BYTES = 65_536;

/** Some bytes of a message, and the field that they belong to. */
export type Part = [field: FieldInfo, bytes: Uint8Array];

export interface Style {
  seed: number;
  /** About how many fields a message may have. Nested messages share it, which keeps a recursive type small. */
  room: number;
  /** How many such messages will be merged. Their lists must fit the limits together. */
  copies?: number;
}

export class Samples {
  private readonly least = new Map<MessageType["fields"], Uint8Array | undefined>();

  constructor(readonly limits: Limits) {}

  /** The fields that vectors can have. */
  readonly fieldsOf = cached((type: MessageType): FieldInfo[] =>
    type.fields.filter((field) => {
      const { isIgnored, maxItems } = this.limits.of(type, field);
      if ((isIgnored && field.label !== "required") || (isList(field) && maxItems === 0)) return false;
      return this.hasValue(field, 0);
    }),
  );

  /** The fields that every vector has: the required ones, and those of a fixed size, which nanopb always writes. */
  private readonly neededOf = cached((type: MessageType): FieldInfo[] =>
    type.fields.filter((field) => {
      const { isIgnored, isFixedCount, isFixedLength, maxItems } = this.limits.of(type, field);
      const isAlwaysWritten = (isFixedCount && maxItems > 0) || (isFixedLength && field.label === "implicit");
      return field.label === "required" || (isAlwaysWritten && !isIgnored);
    }),
  );

  /** A message with only the fields that it needs. There is none if they form a loop, or are too many. */
  leastOf(type: MessageType, depth = 0): Uint8Array | undefined {
    if (this.least.has(type.fields) || depth > MAX_DEPTH) return this.least.get(type.fields);
    this.least.set(type.fields, undefined);
    const isPossible = (field: FieldInfo): boolean => {
      const { isFixedCount, maxItems, isFixedLength, maxLength } = this.limits.of(type, field);
      const size = (isFixedCount ? maxItems : 1) * (isFixedLength ? maxLength : 1);
      return size <= MAX_LEAST_BYTES && this.hasValue(field, depth);
    };
    if (!this.neededOf(type).every(isPossible)) return undefined;
    const bytes = this.complete(type, []);
    if (bytes.length <= MAX_LEAST_BYTES) this.least.set(type.fields, bytes);
    return this.least.get(type.fields);
  }

  private hasValue({ type }: FieldInfo, depth: number): boolean {
    if (isCodec(type)) return this.leastOf(type, depth + 1) !== undefined;
    return !isEnumeration(type) || enumNamesOf(type).size > 0;
  }

  /** These parts in their order, with the needed fields that they lack. */
  complete(type: MessageType, parts: Part[]): Uint8Array {
    const given = new Set(parts.map(([field]) => field));
    const all = [...parts];
    for (const field of this.neededOf(type)) {
      if (given.has(field)) continue;
      const next = all.findIndex(([{ number }]) => number > field.number);
      const bytes = this.write(type, field, [this.plainValue(type, field, field.number)]);
      all.splice(next < 0 ? all.length : next, 0, [field, bytes]);
    }
    return concatBytes(all.map(([, bytes]) => bytes));
  }

  /** The field with these values, as an encoder writes it. A map gets ordinary keys, and a fixed count is made up. */
  write(type: MessageType, field: FieldInfo, given: ScalarValue[], seed = 0): Uint8Array {
    const values = this.fillUp(type, field, given);
    if (field.keyType) {
      return concatBytes(values.map((value, at) => writeEntry(type, field, this.key(type, field, seed + at), value)));
    }
    if (traitsOf(type).messageSet) return writeSetItem(field.number, values[0] as Uint8Array);
    return field.packed ? writeRun(field, values) : writeEach(field, values);
  }

  fillUp(type: MessageType, field: FieldInfo, values: ScalarValue[]): ScalarValue[] {
    const { isFixedCount, maxItems } = this.limits.of(type, field);
    if (!isFixedCount) return values;
    return Array.from({ length: maxItems }, (_, index) => values[index] ?? this.plainValue(type, field, index));
  }

  key(type: MessageType, field: FieldInfo, seed: number): ScalarValue {
    const entry = entryOf(type, field);
    return this.plainValue(entry, entry.fields[0], seed);
  }

  /** One value for the field. A message is populated. */
  value(type: MessageType, field: FieldInfo, style: Style): ScalarValue {
    if (!isCodec(field.type) || style.room < 0) return this.plainValue(type, field, style.seed);
    return this.complete(field.type, this.parts(field.type, style));
  }

  /** The field with one value, or two if it is a list. */
  part(type: MessageType, field: FieldInfo, style: Style): Part {
    const seed = (style.seed * 31 + field.number * 5) % 9973;
    const length = Math.max(1, this.countOf(type, field, style));
    const values = Array.from({ length }, (_, at) => this.value(type, field, { ...style, seed: seed + at }));
    return [field, this.write(type, field, values, seed + 41)];
  }

  /** The fields of a populated message, with one member of each oneof. */
  parts(type: MessageType, style: Style): Part[] {
    // An Any with an arbitrary URL would leave the whole vector without JSON.
    if (type.name === "google.protobuf.Any") return [];
    const all = this.fieldsOf(type);
    const chosen = new Map<string | number, FieldInfo>();
    for (let index = 0; index < all.length && chosen.size < Math.max(style.room, 1); index++) {
      const field = all[(style.seed + index) % all.length];
      const slot = field.oneof ?? field.number;
      const fits = this.countOf(type, field, style) > 0 && (style.room > 0 || !isCodec(field.type));
      if (fits && !chosen.has(slot)) chosen.set(slot, field);
    }
    const fields = [...chosen.values()].sort((a, b) => a.number - b.number);
    const messages = fields.filter((field) => isCodec(field.type));
    const room = Math.floor(style.room / messages.reduce((sum, field) => sum + this.countOf(type, field, style), 1));
    return fields.map((field) => this.part(type, field, { ...style, room }));
  }

  private countOf(type: MessageType, field: FieldInfo, { copies = 1 }: Style): number {
    return isList(field) ? Math.min(2, Math.floor(this.limits.of(type, field).maxItems / copies)) : 1;
  }

  /** A scalar, or the smallest message. */
  plainValue(parent: MessageType, field: FieldInfo, seed: number): ScalarValue {
    const { type } = field;
    if (isCodec(type)) return this.leastOf(type) as Uint8Array;
    if (isEnumeration(type)) {
      const numbers = [...enumNamesOf(type).keys()].filter((number) => number !== 0 || field.label !== "implicit");
      return (numbers[seed % numbers.length] as number) ?? 0;
    }
    const { maxLength, isFixedLength, bits } = this.limits.of(parent, field);
    if (type === "bool") return field.label === "implicit" || seed % 2 === 0;
    if (type === "float") return seed + 0.5;
    if (type === "double") return seed + 0.1;
    if (type === "bytes") return contentOf(type, isFixedLength ? maxLength : Math.min(2 + (seed % 3), maxLength), seed);
    if (type === "string") {
      return (lettersOf(1, seed) + lettersOf(1 + (seed % 3), Math.floor(seed / 23))).slice(0, maxLength);
    }
    // A Timestamp or a Duration has JSON only for some negative numbers.
    const isNegative = seed % 4 === 3 && /^[is]/.test(type) && !parent.name.startsWith("google.protobuf.");
    let size = BigInt(seed + 2) * (seed % 3 === 2 ? 211n : 1n);
    if (type.endsWith("64") && seed % 2 === 1) size += 2n ** 32n * BigInt(1 + (seed % 13));
    if (bits) size = 1n + (BigInt(seed) % narrowRangeOf(type, bits)[1]);
    return integerAs(type, isNegative ? -size : size);
  }

  /** Whether the field can hold this value. */
  allows(type: MessageType, field: FieldInfo, value: ScalarValue): boolean {
    const { maxLength, isFixedLength, bits } = this.limits.of(type, field);
    if (typeof value === "string") return encodeUtf8(value).length <= maxLength;
    if (typeof value === "object") return isFixedLength ? value.length === maxLength : value.length <= maxLength;
    if (!bits) return true;
    const [min, max] = narrowRangeOf(field.type as ScalarType, bits);
    return BigInt(value) >= min && BigInt(value) <= max;
  }
}
