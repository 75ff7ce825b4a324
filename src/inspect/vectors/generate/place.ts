// Where a message lies in the outermost one. Each family of vectors writes bytes for a place.
import { fieldByNumber, isCodec, traitsOf } from "../../../codec/reflect.ts";
import type { Codec, FieldInfo } from "../../../codec/types.ts";
import type { ScalarValue } from "../../../wire/scalar-types.ts";
import { joinPath } from "../../diff/sketch.ts";
import type { FieldLimits } from "./limits.ts";
import type { Part, Samples } from "./samples.ts";
import { isList } from "./write.ts";

/** A map's entry counts as a level too, so this and the samples stay within the 100 levels that most decoders allow. */
const MAX_LEVELS = 32;
const DEEP_LEVELS = 12;

/** "damaged" bytes must be rejected. "padded" ones are kept as they are by some decoders, and shortened by others. */
export type Case = [name: string, bytes: Uint8Array, kind?: "damaged" | "padded"];

export class Place {
  readonly fields: FieldInfo[];
  readonly path: string;
  readonly level: number;
  readonly root: Place;
  readonly isMessageSet: boolean;

  constructor(
    readonly samples: Samples,
    readonly type: Codec,
    readonly holder?: { place: Place; field: FieldInfo },
  ) {
    this.fields = samples.fieldsOf(type);
    this.path = holder ? holder.place.pathOf(holder.field) : "";
    this.level = holder ? holder.place.level + 1 : 0;
    this.root = holder?.place.root ?? this;
    this.isMessageSet = traitsOf(type).messageSet !== undefined;
  }

  /** The place of the message in this field. */
  inside(field: FieldInfo): Place {
    return new Place(this.samples, field.type as Codec, { place: this, field });
  }

  pathOf(field: FieldInfo): string {
    return joinPath(this.path, field.name);
  }

  limitsOf(field: FieldInfo): FieldLimits {
    return this.samples.limits.of(this.type, field);
  }

  /** The outermost message that holds these bytes here. */
  wrap(bytes: Uint8Array): Uint8Array {
    if (!this.holder) return bytes;
    const { place, field } = this.holder;
    return place.wrap(place.message([field, place.write(field, bytes)]));
  }

  /** Whether two copies of the outermost message merge here. A list on the way would get two items instead. */
  get merges(): boolean {
    return !this.holder || (!isList(this.holder.field) && this.holder.place.merges);
  }

  /** A message of this type with these parts, and the fields that it needs. */
  message(...parts: Part[]): Uint8Array {
    return this.samples.complete(this.type, parts);
  }

  write(field: FieldInfo, ...values: ScalarValue[]): Uint8Array {
    return this.samples.write(this.type, field, values);
  }

  value(field: FieldInfo, seed: number, room = 3): ScalarValue {
    return this.samples.value(this.type, field, { seed, room });
  }

  part(field: FieldInfo, seed: number): Part {
    return this.samples.part(this.type, field, { seed, room: 1 });
  }

  parts(seed: number, room: number, copies = 1): Part[] {
    return this.samples.parts(this.type, { seed, room, copies });
  }

  /** The next field in this direction that can be set together with `field`. */
  neighbourOf(field: FieldInfo, step: 1 | -1): FieldInfo | undefined {
    let index = this.fields.indexOf(field) + step;
    while (field.oneof !== undefined && this.fields[index]?.oneof === field.oneof) index += step;
    return this.fields[index];
  }

  /** The first number from `start` on that no field has. */
  freeNumber(start = 1, step = 1): number {
    let number = start;
    while (fieldByNumber(this.type, number)) number += step;
    return number;
  }

  /** Makes vectors of cases that are whole messages of this type. */
  *ofMessage(cases: Iterable<Case>): Generator<Case> {
    for (const [name, bytes, kind] of cases) yield [this.path ? `${this.path}: ${name}` : name, this.wrap(bytes), kind];
  }

  /** Makes vectors of cases that are the bytes of this field alone. */
  *ofField(field: FieldInfo, cases: Iterable<Case>): Generator<Case> {
    for (const [name, bytes, kind] of cases) {
      yield [`${this.pathOf(field)}: ${name}`, this.wrap(this.message([field, bytes])), kind];
    }
  }
}

/** Each type once, at its shortest path, so that the vectors grow in proportion to the schema. */
export function placesIn(root: Place): Place[] {
  const places = [root];
  const seen = new Set([root.type.fields]);
  for (const place of places) {
    for (const field of place.level < MAX_LEVELS ? place.fields : []) {
      if (!isCodec(field.type) || seen.has(field.type.fields)) continue;
      seen.add(field.type.fields);
      places.push(place.inside(field));
    }
  }
  return places;
}

/** The end of the longest path, which in a recursive type is cut off at a depth that small decoders can reach. */
export function deepestIn(root: Place): Place {
  let level = [root];
  while (level[0].level < DEEP_LEVELS) {
    const next = new Map<Codec["fields"], Place>();
    for (const place of level) {
      for (const field of place.fields) {
        if (isCodec(field.type) && !next.has(field.type.fields)) next.set(field.type.fields, place.inside(field));
      }
    }
    if (next.size === 0) break;
    level = [...next.values()];
  }
  return level[0];
}
