// What a printer needs of a value: the fields that are set, in number order, each in the form that `decode` gives.
// This is the one place in the formats that knows which other forms `encode` takes. It builds no errors: on a value
// that it cannot take it gives up, and the codec then says what is wrong.

import { withoutLoneSurrogates } from "../bytes/utf8.ts";
import { toBytes } from "../bytes/view.ts";
import { plainCopy } from "../codec/encode.ts";
import { asMap, enumNumberOf } from "../codec/loose-forms.ts";
import { MessageCodec } from "../codec/message.ts";
import { findSlot, fitsEnum, innerPlanOf, type Plan, planOf, Shape, type Slot } from "../codec/plan.ts";
import type { AnyMessage, Codec } from "../codec/types.ts";
import { floatBits, int32Bits, int64Bits, uint32Bits } from "../wire/numbers.ts";
import { checkList } from "../wire/packed.ts";
import { isVarint32, Kind } from "../wire/scalar-types.ts";
import { skipValue } from "../wire/skip.ts";
import { fieldNumberOf, NO_TAG, nextTag } from "../wire/tag.ts";

/** One level of a message. The messages inside it are still as they were given, and have not been checked. */
export class Contents {
  constructor(
    readonly plan: Plan,
    readonly entries: Entry[],
    /** Undefined if there are no unknown fields. */
    readonly unknown: Uint8Array[] | undefined,
  ) {}
}

/** A field that is set. Its value is a scalar, a message, a list of either, or a list of `MapEntry`. */
export interface Entry {
  slot: Slot;
  value: unknown;
}

/** This is also a message of the map's entry type. */
export interface MapEntry {
  key: unknown;
  value: unknown;
}

/**
 * The `depthLeft` of a value that `decode` gave, which needs few checks. It is NaN because that stays NaN from level to
 * level, and is never below zero.
 */
export const DECODED = Number.NaN;

function isDecoded(depthLeft: number): boolean {
  return Number.isNaN(depthLeft);
}

/**
 * Prints all that the type's `encode` takes, and throws what it throws. `print` passes each message to `contentsOf`,
 * with `depthLeft` one less for each message or map around it. If `print` throws, it is called again to start over.
 */
export function printChecked<Result>(
  type: Codec,
  value: unknown,
  maxDepth: number,
  print: (plan: Plan, message: unknown, depthLeft: number) => Result,
): Result {
  try {
    if (type instanceof MessageCodec) return print(type.plan(), value, maxDepth);
  } catch {
    // The codec throws the precise error below. If it has none, the printer throws its own again.
  }
  // Two things need the bytes: a wrapper, whose own functions must run, and known fields that lie in `$unknown`.
  const options = { maxDepth, allowPartial: true, maxFields: Number.POSITIVE_INFINITY };
  return print(planOf(type), type.decode(type.encode(value as AnyMessage, options), options), DECODED);
}

export function inNumberOrder(entries: Entry[]): Entry[] {
  return entries.sort((a, b) => a.slot.index - b.slot.index);
}

function giveUp(): never {
  throw new TypeError("the value does not fit its type's fields");
}

/** `depthLeft` is how many more levels may lie inside the message. */
export function contentsOf(plan: Plan, given: unknown, depthLeft: number): Contents {
  if (depthLeft < 0) giveUp();
  const message = given?.constructor === Object ? (given as AnyMessage) : plainCopy(plan, given as AnyMessage);
  const entries: Entry[] = [];
  let unknown: Uint8Array[] | undefined;
  let nextIndex = 0;
  let isInOrder = true;
  for (const key in message) {
    let held = message[key];
    let slot = findSlot(plan, key, nextIndex);
    if (slot === undefined) {
      if (key === "$unknown") unknown = unknownRuns(plan, held ?? [], depthLeft);
      else if (!isDecoded(depthLeft)) giveUp();
      continue;
    }
    if (held === undefined || held === null) continue;
    if (slot.shape === Shape.Oneof) {
      slot = plan.oneofs.get(key)?.get(held.case) ?? giveUp();
      held = held.value;
    }
    if (slot.index < nextIndex) isInOrder = false;
    nextIndex = slot.index + 1;
    const isSingle = slot.shape !== Shape.Repeated && slot.shape !== Shape.Map;
    const value = isSingle && isPlain(slot, held) ? held : fieldValue(slot, held, depthLeft);
    if (value !== undefined) entries.push({ slot, value });
  }
  return new Contents(plan, isInOrder ? entries : inNumberOrder(entries), unknown);
}

/** Finds the commonest values that need no change and are not zero. It is small enough to be inlined. */
function isPlain(slot: Slot, value: unknown): boolean {
  const { kind } = slot;
  if (typeof value === "string") return kind === Kind.String && value.length > 0;
  if (typeof value !== "number") return kind === Kind.Message && value !== undefined && value !== null;
  return value > 0 && (kind === Kind.Double || (isVarint32(kind) && (value | 0) === value && fitsEnum(slot, value)));
}

/** Undefined for a value that `encode` leaves out. */
function fieldValue(slot: Slot, held: unknown, depthLeft: number): unknown {
  const { shape } = slot;
  if (shape === Shape.Repeated) return listValue(slot, checkList(held), depthLeft);
  if (shape === Shape.Map) return mapValue(slot, asMap(slot.info, held), depthLeft - 1);
  const value = itemValue(slot, held);
  if (shape !== Shape.Implicit) return value;
  const isZero = slot.kind === Kind.Bytes ? (value as Uint8Array).length === 0 : !value && Object.is(value, slot.zero);
  return isZero ? undefined : value;
}

function listValue(slot: Slot, items: ArrayLike<unknown>, depthLeft: number): unknown[] | undefined {
  if (items.length === 0) return undefined;
  if (Array.isArray(items)) {
    // A copy would double the memory that a huge decoded list takes. Messages are checked when they are printed.
    if (isDecoded(depthLeft) || slot.kind === Kind.Message) return items;
    // Other lists are copied, as a getter could change them between this check and the printing.
    if (holdsPlainIntegers(slot, items)) return items.slice();
  }
  const list = new Array(items.length);
  for (let index = 0; index < list.length; index++) list[index] = itemValue(slot, items[index]);
  return list;
}

/** Whether this is the commonest kind of long list: 32-bit integers, none of them negative. */
function holdsPlainIntegers({ kind, enumeration }: Slot, items: ArrayLike<unknown>): boolean {
  if (!isVarint32(kind) || enumeration) return false;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (typeof item !== "number" || (item & 0x7fffffff) !== item) return false;
  }
  return true;
}

function mapValue(slot: Slot, map: ReadonlyMap<unknown, unknown>, depthLeft: number): MapEntry[] | undefined {
  if (map.size === 0) return undefined;
  if (depthLeft < 0) giveUp();
  const { slots } = innerPlanOf(slot);
  const entries: MapEntry[] = new Array(map.size);
  let count = 0;
  let hasConvertedKey = false;
  for (const [given, item] of map) {
    const checked = isPlain(slots[0], given) ? given : itemValue(slots[0], given);
    const key = typeof checked === "string" ? withoutLoneSurrogates(checked) : checked;
    if (key !== given) hasConvertedKey = true;
    entries[count++] = { key, value: isPlain(slots[1], item) ? item : itemValue(slots[1], item) };
  }
  // 1, "1" and 1n are one key.
  return hasConvertedKey && new Set(entries.map(({ key }) => key)).size < entries.length ? giveUp() : entries;
}

function itemValue(slot: Slot, value: unknown): unknown {
  switch (slot.kind) {
    case Kind.Message:
      return value ?? giveUp();
    case Kind.String:
      // A lone surrogate stays, as the printers read each string anyway, and write U+FFFD for it.
      return typeof value === "string" ? value : giveUp();
    case Kind.Bytes:
      return toBytes(value as Uint8Array);
    case Kind.Bool:
      return typeof value === "boolean" ? value : giveUp();
    case Kind.Int32:
    case Kind.Sint32:
    case Kind.Sfixed32: {
      const number = slot.enumeration ? enumNumberOf(slot.enumeration, value) : value;
      return fitsEnum(slot, number) ? int32Bits(number) : giveUp();
    }
    case Kind.Uint32:
    case Kind.Fixed32:
      return uint32Bits(value) >>> 0;
    case Kind.Uint64:
    case Kind.Fixed64:
      if (typeof value === "bigint" && BigInt.asUintN(64, value) === value) return value;
      return int64Bits(value, false).getBigUint64(0, true);
    case Kind.Float:
      floatBits(value);
      return Math.fround(value as number);
    case Kind.Double:
      return typeof value === "number" ? value : giveUp();
    default:
      if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
      return int64Bits(value, true).getBigInt64(0, true);
  }
}

/** Gives up unless each run holds whole fields, none of which the type would read. */
function unknownRuns(plan: Plan, held: unknown, depthLeft: number): Uint8Array[] | undefined {
  let runs: Uint8Array[] | undefined;
  for (const run of Array.isArray(held) ? held : giveUp()) {
    const source = toBytes(run);
    if (source.length === 0) continue;
    if (runs) runs.push(source);
    else runs = [source];
    if (isDecoded(depthLeft)) continue;
    const input = { source, offset: 0, end: source.length, cache: undefined };
    for (let tag = nextTag(input, 0); tag !== NO_TAG; tag = nextTag(input, 0)) {
      if (plan.messageSet || plan.byNumber[fieldNumberOf(tag)]) giveUp();
      skipValue(input, tag, 0, depthLeft);
    }
  }
  return runs;
}
