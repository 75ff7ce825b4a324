// Lengths and counts: where a varint gains a byte, where 8 or 16 bits overflow, and right at each limit.
import { acceptsRun, isCodec, wireTypeOfField } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import type { ScalarValue } from "../../../wire/scalar-types.ts";
import { LEN } from "../../../wire/tag.ts";
import type { Case, Place } from "./place.ts";
import { valuesOf } from "./scalars.ts";
import { unknownBytes } from "./unknown.ts";
import { afterVarint, contentOf, hasContent, join, writeOne, writeRun } from "./write.ts";

const SMALL_SIZES = [127, 128, 255, 256];
/** A limit up to this is tested for every field. Larger ones compete for the room in the file. */
const SMALL_LIMIT = 256;
const KINDS = ["message", "string", "bytes", "run", "entry"] as const;

type Kind = (typeof KINDS)[number];
type Spot = [place: Place, field: FieldInfo];

/** A vector that is built only if the file has room for about `size` bytes. */
export interface LargeCase {
  size: number;
  build(): Case | undefined;
}

/** `counted` holds the kinds of list whose counts have been tested, as each costs many items. */
export function* sizeCases(place: Place, field: FieldInfo, counted: Set<string>): Generator<Case> {
  const { maxLength, maxItems } = place.limitsOf(field);
  const found: (Case | undefined)[] = [];
  for (const kind of KINDS) {
    const isContent = kind === "string" || kind === "bytes";
    const sizes = new Set(isContent && maxLength <= SMALL_LIMIT ? [...SMALL_SIZES, maxLength] : SMALL_SIZES);
    for (const size of sizes) found.push(sized(place, field, kind, size));
  }
  const counts = new Set(maxItems <= SMALL_LIMIT ? [maxItems] : []);
  const kind = `${field.label} ${wireTypeOfField(field)} ${field.packed} ${isCodec(field.type)}`;
  if (maxItems >= 128 && field.keyType !== "bool" && !counted.has(kind)) {
    counted.add(kind);
    counts.add(128).add(256);
  }
  for (const count of counts) found.push(withCount(place, field, count));
  yield* found.filter((item) => item !== undefined);
}

/** The large vectors, with those first that find the most. Each size and kind is tested in one field. */
export function* largeCases(places: Place[]): Generator<LargeCase> {
  const spots = places.flatMap((place) => place.fields.map((field): Spot => [place, field]));
  // Content that lies in a message or an entry also makes those large.
  const depthOf = ([place, field]: Spot): number => Math.min(place.level, 2) + (field.keyType ? 1 : 0);
  const nestedFirst = spots.toSorted((a, b) => depthOf(b) - depthOf(a));
  const first = (kind: Kind, size: number, among = spots): LargeCase => ({
    size,
    build() {
      for (const [place, field] of among) {
        const isLimit = kind === field.type && size === place.limitsOf(field).maxLength;
        const found = isLimit ? undefined : sized(place, field, kind, size);
        if (found) return [...place.ofField(field, [found])][0];
      }
      return undefined;
    },
  });

  const content = (size: number): LargeCase => ({
    size,
    build: () => first("string", size, nestedFirst).build() ?? first("bytes", size, nestedFirst).build(),
  });

  const [limits, repeatedLimits] = limitCases(spots);
  yield* limits;
  yield content(65_536);
  for (const kind of KINDS) yield first(kind, 16_384);
  for (const kind of ["message", "string"] as const) yield first(kind, 16_383);
  const [root] = places;
  if (!root.isMessageSet) {
    const build = (): Case => [
      "16384 unknown bytes, first",
      join(unknownBytes(root, 16_384), root.message(...root.parts(1, 2))),
    ];
    yield { size: 16_384, build };
  }
  yield content(65_535);
  yield first("bytes", 65_536, nestedFirst);
  for (const kind of ["run", "entry", "bytes"] as const) yield first(kind, 16_383);
  yield* repeatedLimits;
  for (const kind of ["run", "message", "entry"] as const) yield first(kind, 65_536);
  for (const kind of KINDS) yield first(kind, 65_535);
}

/** The values at large limits: first one of each size, and then those that repeat a size in another field. */
function limitCases(spots: Spot[]): [LargeCase[], LargeCase[]] {
  const groups: [LargeCase[], LargeCase[]] = [[], []];
  const seen = new Set<string>();
  for (const [place, field] of spots) {
    const add = (kind: string, size: number, make: () => Case | undefined): void => {
      if (size <= SMALL_LIMIT || size === Infinity) return;
      const build = (): Case | undefined => {
        const found = make();
        return found && [...place.ofField(field, [found])][0];
      };
      groups[seen.has(`${kind} ${size}`) ? 1 : 0].push({ size, build });
      seen.add(`${kind} ${size}`);
    };
    const { maxLength, maxItems } = place.limitsOf(field);
    if (hasContent(field)) add(`${field.type}`, maxLength, () => sized(place, field, field.type as Kind, maxLength));
    if (field.label === "repeated" || field.keyType) add("count", maxItems, () => withCount(place, field, maxItems));
  }
  return groups;
}

function withCount(place: Place, field: FieldInfo, count: number): Case | undefined {
  if ((field.label !== "repeated" && !field.keyType) || count > place.limitsOf(field).maxItems) return undefined;
  const { samples, type } = place;
  const seeds = Array.from({ length: count }, (_, seed) => seed);
  if (field.keyType && new Set(seeds.map((seed) => samples.key(type, field, seed))).size < count) return undefined;
  const values = seeds.map((seed) => place.value(field, seed, 0));
  return [`a count of ${count}`, samples.write(type, field, values)];
}

/** The field with something of this kind that has exactly this length, if it can hold that. */
function sized(place: Place, field: FieldInfo, kind: Kind, size: number): Case | undefined {
  if (kind === "run") {
    const values = acceptsRun(field) && runOf(place, field, size);
    return values ? [`a packed run of ${size} bytes`, writeRun(field, values)] : undefined;
  }
  if (kind === "entry") {
    const contentLength = (entry: Uint8Array): number => afterVarint(afterVarint(entry)).length;
    const bytes = field.keyType && fit(size, (length) => holding(place, field, length, 0), contentLength);
    return bytes && [`an entry of ${size} bytes`, bytes];
  }
  if (kind === "message") {
    if (!isCodec(field.type) || field.group) return undefined;
    const inner = place.inside(field);
    let bytes = messageOf(inner, size, 0);
    if (size <= SMALL_LIMIT && !inner.isMessageSet) {
      bytes ??= fit(size, (length) => join(inner.message(), unknownBytes(inner, length)));
    }
    return bytes && [`a message of ${size} bytes`, place.write(field, bytes)];
  }
  const bytes = field.type === kind ? holding(place, field, size, 0) : undefined;
  return bytes && [`a length of ${size}`, bytes];
}

/** The field with one value, or a packed run, of this length. */
function holding(place: Place, field: FieldInfo, length: number, depth: number): Uint8Array | undefined {
  let values: ScalarValue[] | undefined;
  if (hasContent(field)) {
    const { maxLength, isFixedLength } = place.limitsOf(field);
    if (isFixedLength ? length === maxLength : length <= maxLength) values = [contentOf(field.type, length)];
  } else if (field.packed) {
    values = runOf(place, field, length);
  } else if (isCodec(field.type) && depth < 2) {
    const bytes = messageOf(place.inside(field), length, depth + 1);
    values = bytes && [bytes];
  }
  return values && place.samples.write(place.type, field, values);
}

/** A message of this size, which one of its fields fills. Only a few are tried, as each may try fields of its own. */
function messageOf(place: Place, size: number, depth: number): Uint8Array | undefined {
  const roomy = place.fields.filter((field) => hasContent(field) && place.limitsOf(field).maxLength >= size / 2);
  const others = place.fields.filter(
    (field) => field.packed || (isCodec(field.type) && wireTypeOfField(field) === LEN),
  );
  for (const field of [...roomy, ...others].slice(0, 3)) {
    const bytes = fit(size, (length) => {
      const own = holding(place, field, length, depth);
      return own && place.message([field, own]);
    });
    if (bytes) return bytes;
  }
  return undefined;
}

/** Finds the length of content for which `build` gives this size, by correcting a guess. */
function fit(
  size: number,
  build: (length: number) => Uint8Array | undefined,
  measure = (bytes: Uint8Array): number => bytes.length,
): Uint8Array | undefined {
  let length = size - (size % 8) - 8;
  for (let attempt = 0; attempt < 3 && length >= 0; attempt++) {
    const bytes = build(length);
    if (!bytes || measure(bytes) === size) return bytes;
    length += size - measure(bytes);
  }
  return undefined;
}

/** Numbers that pack into this many bytes. Wide ones keep the count and the JSON short. */
function runOf(place: Place, field: FieldInfo, size: number): ScalarValue[] | undefined {
  const finite = valuesOf(place, field).filter(([, value]) => typeof value !== "number" || Number.isFinite(value));
  const widths = new Map<number, ScalarValue[]>();
  for (const [, value] of finite) {
    const width = afterVarint(writeOne(field, value)).length;
    widths.set(width, [...(widths.get(width) ?? []), value].slice(0, 2));
  }
  const values: ScalarValue[] = [];
  let left = size;
  for (const [width, choices] of [...widths].sort(([a], [b]) => b - a)) {
    for (; left >= width; left -= width) values.push(choices[values.length % choices.length]);
  }
  const { maxItems, isFixedCount } = place.limitsOf(field);
  return left === 0 && (isFixedCount ? values.length === maxItems : values.length <= maxItems) ? values : undefined;
}
