// Compares fields as a codec reads them. Both sides have been decoded once, so every value here is sound.
import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { type Plan, planOf, Shape, type Slot } from "../../codec/plan.ts";
import type { Codec } from "../../codec/types.ts";
import { Kind } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import { LEN, type WireType } from "../../wire/tag.ts";
import { inside, type Occurrence, sameBytes, sameValue, shorten, sketch, unpack } from "./fields.ts";
import type { Difference } from "./report.ts";
import { compareOrder, comparePadding, compareUnknown, join, pairUp } from "./untyped.ts";

type Differences = Generator<Difference>;

export function* compareTyped(a: Occurrence[], b: Occurrence[], codec: Codec, path: string): Differences {
  const plan = planOf(codec);
  const [left, right] = [a, b].map((side) => withoutLosers(side, plan));
  if ((left.length < a.length || right.length < b.length) && !sameBytes(a, b)) {
    yield same(path, "duplicate", "a member of a oneof is overridden by a later one");
  }
  yield* compareOrder(left, right, path);
  for (const [number, x, y] of pairUp(left, right)) {
    const slot = plan.byNumber[number];
    const [knownX, knownY] = [x, y].map((side) => side.filter((item) => fits(item, slot)));
    if (slot && !sameBytes(knownX, knownY)) yield* compareField(knownX, knownY, slot, join(path, slot.info.name));
    const [otherX, otherY] = [x, y].map((side) => side.filter((item) => !fits(item, slot)));
    yield* compareUnknown(otherX, otherY, join(path, number), 0);
  }
}

function fits({ wireType }: Occurrence, slot: Slot | undefined): boolean {
  return slot !== undefined && (wireType === (slot.tag & 7) || (wireType === LEN && isPackable(slot)));
}

function isPackable({ shape, kind }: Slot): boolean {
  return shape === Shape.Repeated && kind < Kind.String;
}

/** Drops each oneof member that a later, other member replaces. */
function withoutLosers(occurrences: Occurrence[], { byNumber }: Plan): Occurrence[] {
  const winners = new Map<string, number>();
  const survives = (item: Occurrence): boolean => {
    const slot = byNumber[item.number];
    if (slot?.shape !== Shape.Oneof || !fits(item, slot)) return true;
    const wins = (winners.get(slot.property) ?? item.number) === item.number;
    winners.set(slot.property, wins ? item.number : 0);
    return wins;
  };
  return occurrences.toReversed().filter(survives).reverse();
}

function* compareField(a: Occurrence[], b: Occurrence[], slot: Slot, path: string): Differences {
  if (slot.shape === Shape.Map) return yield* compareMap(a, b, slot, path);
  if (slot.shape !== Shape.Repeated) return yield* compareSingle(a, b, slot, path, slot.shape === Shape.Implicit);
  const [left, right] = [a, b].map((side) => (isPackable(slot) && unpack(side, (slot.tag & 7) as WireType)) || side);
  const form = (side: Occurrence[]): string => side.map(({ wireType }) => wireType).join("");
  const isRepacked = isPackable(slot) && form(a) !== form(b) && left.length === right.length;
  if (isRepacked)
    yield same(path, "packing", `the numbers are in ${a.length} fields in A and ${b.length} in B, packed or not`);
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    for (const found of compareSingle(
      left.slice(index, index + 1),
      right.slice(index, index + 1),
      slot,
      `${path}[${index}]`,
    )) {
      if (found.reason !== "padding" || !isPackable(slot) || form(a) === form(b)) yield found;
    }
  }
}

/** `isImplicit` says that an absent value is the same as the default. */
function* compareSingle(a: Occurrence[], b: Occurrence[], slot: Slot, path: string, isImplicit = false): Differences {
  if (sameBytes(a, b)) return;
  const [x, y] = [a.at(-1), b.at(-1)];
  const absent = isImplicit ? keyOf(undefined, slot) : undefined;
  const [left, right] = [x, y].map((item) => (item ? keyOf(item, slot) : absent));
  if (left !== right) {
    return yield { path, reason: "value", effect: "different", detail: `${show(x, slot)} in A, ${show(y, slot)} in B` };
  }
  if (!x || !y) yield same(path, "default", `the default is written out only in ${x ? "A" : "B"}`);
  else if (a.length > 1 || b.length > 1) {
    yield same(
      path,
      "duplicate",
      `it comes ${a.length} and ${b.length} times, and ${(slot.innerType as Codec | undefined) ? "copies merge" : "the last counts"}`,
    );
  } else if (!(slot.innerType as Codec | undefined) || sameValue(x, y)) yield* comparePadding(x, y, path);
  if (slot.innerType as Codec | undefined) yield* compareTyped(inside(a), inside(b), slot.innerType as Codec, path);
}

function* compareMap(a: Occurrence[], b: Occurrence[], slot: Slot, path: string): Differences {
  const [keySlot, valueSlot] = planOf(slot.innerType as Codec | undefined as Codec).slots;
  const partOf = (entry: Occurrence, part: Slot): Occurrence[] =>
    inside([entry]).filter((item) => item.number === part.info.number && fits(item, part));
  const [left, right] = [a, b].map((side) => {
    const nameOf = (key: Occurrence | undefined): string =>
      keySlot.kind === Kind.String ? JSON.stringify(key ? decodeUtf8Leniently(key.value) : "") : keyOf(key, keySlot);
    return new Map(side.map((entry) => [nameOf(partOf(entry, keySlot).at(-1)), partOf(entry, valueSlot)]));
  });
  if (left.size < a.length || right.size < b.length)
    yield same(path, "duplicate", "a key comes twice, and the last counts");
  const [orderA, orderB] = [
    [...left.keys()].filter((key) => right.has(key)),
    [...right.keys()].filter((key) => left.has(key)),
  ];
  if (orderA.some((key, index) => key !== orderB[index]))
    yield same(path, "order", "the entries come in another order");
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    const [x, y, at] = [left.get(key), right.get(key), `${path}[${shorten(key)}]`];
    if (x && y) yield* compareSingle(x, y, valueSlot, at, true);
    else yield { path: at, reason: "value", effect: "different", detail: `the key is only in ${x ? "A" : "B"}` };
  }
}

/** Equal for equal values. Messages are compared field by field afterwards, and floats by their bits. */
function keyOf(item: Occurrence | undefined, { kind, zero }: Slot): string {
  if (kind === Kind.Message) return "";
  if (kind >= Kind.String) return item ? toHex(item.value) : "";
  if (kind === Kind.Float || kind === Kind.Double) return item?.value.some(Boolean) ? toHex(item.value) : "";
  return String(item ? numberOf(item, kind) : zero);
}

function numberOf({ value }: Occurrence, kind: Kind): unknown {
  return readScalar({ source: value, offset: 0, end: value.length }, kind);
}

function show(item: Occurrence | undefined, { kind }: Slot): string {
  if (!item || kind >= Kind.String) return item && kind === Kind.Message ? "present" : sketch(item);
  const value = numberOf(item, kind);
  return Object.is(value, -0) ? "-0" : String(value);
}

function same(path: string, reason: Difference["reason"], detail: string): Difference {
  return { path, reason, effect: "same-meaning", detail };
}
