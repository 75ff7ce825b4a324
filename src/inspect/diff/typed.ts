// Compares fields as a codec reads them. Both sides have been decoded once, so every value here is valid.

import { equalBytes } from "../../bytes/view.ts";
import {
  type EntryParts,
  entryPartsOf,
  itemsIn,
  type Occurrence,
  type Payload,
  payloadOf,
  scalarIn,
  unknownIn,
  Winners,
} from "../../codec/occurrences.ts";
import { acceptsRun, entryTypeOf, isCodec, kindOfType, type MessageType } from "../../codec/reflect.ts";
import type { Codec, FieldInfo } from "../../codec/types.ts";
import { findAnyType } from "../../formats/any.ts";
import { checkStack } from "../../support/stack.ts";
import { WireError } from "../../wire/error.ts";
import { Kind, type ScalarValue } from "../../wire/scalar-types.ts";
import { VARINT } from "../../wire/tag.ts";
import { isAnyValue, typeUrlIn } from "../any-url.ts";
import type { Scanner } from "../scanner.ts";
import { contentOf, contrastValues, joinPath, sketch, sketchKey } from "./sketch.ts";
import { compareLists, compareWireTypes, joinStretches, type Stretch, splitStretches } from "./stretches.ts";
import { UntypedComparison } from "./untyped.ts";
import { countBytes, type Wording } from "./wording.ts";

/** One of the two messages. `losers` are the oneof members that a later one overrides, and `fields` the rest. */
interface Side {
  fields: Stretch[];
  losers: Occurrence[];
}

/** A typed message may hold unknown fields, which are compared as they are without a type. */
export class TypedComparison extends UntypedComparison {
  /** How many messages enclose the fields that are being compared. */
  private depth = 0;

  /** `root` is the outermost type, whose schema has the types that an Any may hold. */
  constructor(
    wording: Wording,
    scanner: Scanner,
    private readonly root: Codec | undefined,
  ) {
    super(wording, scanner);
  }

  /** `a` and `b` each hold the copies of one message, which a decoder would merge. */
  compareTyped(a: Payload[], b: Payload[], type: MessageType, path: string): void {
    checkStack();
    this.depth++;
    const [left, right] = [this.readSide(a, type), this.readSide(b, type)];
    if (!this.matcher.sameBytes(left.losers, right.losers)) {
      this.same(path, "duplicate", "a member of a oneof is overridden by a later one");
    }
    const pairs = this.matcher.pairUp(left.fields, right.fields);
    this.compareOrder(left.fields, right.fields, pairs.length === 0, path);
    for (const [number, x, y] of pairs) {
      const [knownX, knownY] = [x, y].map((side) => side.filter(({ field }) => field));
      const field = (knownX[0] ?? knownY[0])?.field;
      if (field && !this.matcher.sameBytes(knownX, knownY)) {
        const here = joinPath(path, field.name);
        const held = isAnyValue(type, field) ? this.typeHeldByBoth(a, b, type) : undefined;
        if (held) this.compareHeld(knownX, knownY, field, held, here);
        else if (acceptsRun(field)) this.compareNumbers(knownX, knownY, field, here);
        else if (field.label === "repeated") this.compareItems(knownX, knownY, field, here);
        else if (field.label !== "map") this.compareSingular(knownX, knownY, field, here, field.label === "implicit");
        else this.compareMaps(knownX, knownY, entryTypeOf(type, field), here);
      }
      const [unknownX, unknownY] = [x, y].map(unknownIn);
      if (!this.matcher.sameBytes(unknownX, unknownY)) {
        this.compareUnknown(unknownX, unknownY, joinPath(path, number), 0);
      }
    }
    this.depth--;
  }

  private typeHeldByBoth(a: Payload[], b: Payload[], any: MessageType): Codec | undefined {
    const [urlA, urlB] = [a, b].map((copies) => typeUrlIn(copies, any, this.scanner));
    const [x, y] = [urlA, urlB].map((url) => this.root && findAnyType(url, { root: this.root }));
    return x?.name === y?.name ? x : undefined;
  }

  /** An Any's value decodes to bytes, so other bytes are a different value even if they hold an equal message. */
  private compareHeld(a: Occurrence[], b: Occurrence[], field: FieldInfo, held: Codec, path: string): void {
    const [x, y] = [a, b].map((side) => side.at(-1) ?? payloadOf(new Uint8Array(0)));
    if (equalBytes(contentOf(x), contentOf(y)) || !this.decodes(x, held) || !this.decodes(y, held)) {
      this.compareSingular(a, b, field, path, field.label === "implicit");
      return;
    }
    const first = this.differences.length;
    this.compareTyped([x], [y], held, path);
    if (this.differences.slice(first).some(({ effect }) => effect === "different")) return;
    this.different(path, `the ${held.name} is encoded differently, and an Any's value is compared as bytes`);
  }

  /** The decoder does not check an Any's value, so it may be damaged or nested too deep. */
  private decodes(payload: Payload, type: Codec): boolean {
    const maxDepth = this.scanner.maxDepth - this.depth;
    if (maxDepth < 0) return false;
    try {
      type.decode(contentOf(payload), { maxDepth, allowPartial: true });
      return true;
    } catch (error) {
      if (error instanceof WireError) return false;
      throw error;
    }
  }

  private readSide(copies: Payload[], type: MessageType): Side {
    const all = joinStretches(this.scanner.occurrencesIn(copies, type));
    const winners = new Winners(all.filter(isOneofMember));
    const side: Side = { fields: [], losers: [] };
    for (const item of all) (isOneofMember(item) && winners.isOverridden(item) ? side.losers : side.fields).push(item);
    return side;
  }

  private compareNumbers(a: Stretch[], b: Stretch[], field: FieldInfo, path: string): void {
    const wireTypes = compareWireTypes(a, b);
    const numbers = compareLists(a, b, field);
    const isRepacked = !wireTypes.areSame;
    if (isRepacked && numbers.counts[0] === numbers.counts[1]) {
      const [inA, inB] = wireTypes.counts;
      const counts = inA === inB ? "" : `; ${this.wording.contrast("the number of occurrences", inA, inB)}`;
      this.same(path, "packing", `the numbers are packed differently${counts}`);
    }
    if (isRepacked && numbers.areSame) return;
    const [x, y] = [a, b].map((side) => itemsIn([...splitStretches(side)], field));
    this.compareItems(x, y, field, path, isRepacked);
  }

  private compareItems(a: Occurrence[], b: Occurrence[], field: FieldInfo, path: string, isRepacked = false): void {
    for (let index = 0; index < Math.max(a.length, b.length); index++) {
      const [x, y] = [a.at(index), b.at(index)];
      // A packed number has no tag, so its size says nothing about padding.
      if (isRepacked && x && y && sameScalar(scalarIn(x, field), scalarIn(y, field))) continue;
      this.compareSingular(x ? [x] : [], y ? [y] : [], field, `${path}[${index}]`, false);
    }
  }

  /** `isImplicit` says that an absent value is the same as the default. */
  private compareSingular(a: Occurrence[], b: Occurrence[], field: FieldInfo, path: string, isImplicit: boolean): void {
    if (this.matcher.sameBytes(a, b)) return;
    const [left, right] = [a, b].map(winnersAmong);
    const [x, y] = [left.at(0), right.at(0)];
    const inner = isCodec(field.type) ? field.type : undefined;
    const isOneAbsent = !x || !y;
    if ((isOneAbsent && !isImplicit) || (!inner && !sameScalar(scalarIn(x, field), scalarIn(y, field)))) {
      const { wording } = this;
      if (field.type === "string" || field.type === "bytes") this.different(path, contrastValues(wording, x, y));
      else this.different(path, wording.contrast("the value", show(x, field), show(y, field)));
      return;
    }
    if (isOneAbsent) {
      this.same(path, "default", this.wording.onlyOne("the default value", x !== undefined));
    } else if (a.length > 1 || b.length > 1) {
      const rule = inner ? "the copies are merged" : "the last one wins";
      const counts =
        a.length === b.length
          ? `the field occurs ${a.length} times`
          : this.wording.contrast("the number of occurrences", a.length, b.length);
      this.same(path, "duplicate", `${counts}; ${rule}`);
    } else if (this.matcher.sameValue(x, y)) {
      this.comparePadding(x, y, path);
    } else if (!inner) {
      this.same(path, "padding", this.describeEncodings(x, y, field));
    }
    if (inner) this.compareTyped(left, right, inner, path);
  }

  /** For two occurrences whose bits differ, but decode to the same value. */
  private describeEncodings(a: Occurrence, b: Occurrence, field: FieldInfo): string {
    const [sizeA, sizeB] = [a, b].map(({ valueStart, valueEnd }) => valueEnd - valueStart);
    const value = show(a, field);
    if (a.wireType !== VARINT || sizeA === sizeB) return `the bytes differ, but both decode to ${value}`;
    const sizes = this.wording.contrast(`the encoding of ${value}`, countBytes(sizeA), countBytes(sizeB));
    const isSignExtended = kindOfType(field.type) === Kind.Int32 && (scalarIn(a, field) as number) < 0;
    if (!isSignExtended) return `${sizes}; both decode to the same value`;
    return `${sizes}; a negative ${field.type === "int32" ? "int32" : "enum value"} is sign-extended to 10 bytes`;
  }

  private compareMaps(a: Occurrence[], b: Occurrence[], entryType: MessageType, path: string): void {
    const [left, right] = [a, b].map(lastEntries);
    if (left.size < a.length || right.size < b.length) {
      this.same(path, "duplicate", "a key occurs more than once; the last entry wins");
    }
    const orderA = [...left.keys()].filter((place) => right.has(place));
    const orderB = [...right.keys()].filter((place) => left.has(place));
    if (orderA.some((place, index) => place !== orderB[index])) {
      this.same(path, "order", "the entries are in a different order");
    }
    for (const x of left.values()) this.compareEntries([x, right.get(x.place)], entryType, path);
    for (const y of right.values()) if (!left.has(y.place)) this.compareEntries([undefined, y], entryType, path);
  }

  /** The entries for one key. At least one side has it. */
  private compareEntries(entries: (Occurrence | undefined)[], entryType: MessageType, path: string): void {
    const [a, b] = entries;
    if (a && b && this.matcher.sameBytes([a], [b])) return;
    const [x, y] = entries.map((item) => item && entryPartsOf(item, entryType, this.scanner.maxDepth));
    const { key } = (x ?? y) as EntryParts;
    const here = `${path}[${sketchKey(key)}]`;
    if (x && y) this.compareSingular(x.value, y.value, entryType.fields[1], here, true);
    else this.different(here, this.wording.onlyOne("this key", x !== undefined));
  }
}

/** The occurrences that make up a field's value. A single one is kept as is, since a list's item has no `place`. */
function winnersAmong(occurrences: Occurrence[]): Occurrence[] {
  return occurrences.length > 1 ? new Winners(occurrences).at(occurrences[0].place) : occurrences;
}

/** The entry that wins each key of a map, in the order of those entries. */
function lastEntries(entries: Occurrence[]): Map<Occurrence["place"], Occurrence> {
  const byPlace = new Map<Occurrence["place"], Occurrence>();
  for (const entry of entries) {
    byPlace.delete(entry.place);
    byPlace.set(entry.place, entry);
  }
  return byPlace;
}

/** As in decoded values, every NaN is the same, and -0 is not 0. */
function sameScalar(a: ScalarValue, b: ScalarValue): boolean {
  return typeof a === "object" ? equalBytes(a, b as Uint8Array) : Object.is(a, b);
}

function isOneofMember({ field }: Occurrence): boolean {
  return field?.oneof !== undefined;
}

function show(item: Occurrence | undefined, field: FieldInfo): string {
  if (item && isCodec(field.type)) return "present";
  if (!item || field.type === "string" || field.type === "bytes") return sketch(item);
  const value = scalarIn(item, field);
  return Object.is(value, -0) ? "-0" : String(value);
}
