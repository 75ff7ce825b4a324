// Checks a field's value, and converts it to the form that `decode` returns, such as 1n for the int64 "1".
// The plain way is to encode and decode the whole message, and then `toJson` takes 1.6 to 3.2 times as long.
//
// It makes no errors of its own. It gives up on a value that it cannot take, and the codec then says what is wrong.
import { withoutLoneSurrogates } from "../../bytes/utf8.ts";
import { toBytes } from "../../bytes/view.ts";
import { asMap, enumNumberOf } from "../../codec/loose-forms.ts";
import { fitsEnum, innerPlanOf, type Plan, Shape, type Slot } from "../../codec/plan.ts";
import { floatBits, int32Bits, int64Bits, uint32Bits } from "../../wire/numbers.ts";
import { checkList } from "../../wire/packed.ts";
import { isVarint32, Kind } from "../../wire/scalar-types.ts";
import { skipValue } from "../../wire/skip.ts";
import { fieldNumberOf, NO_TAG, nextTag } from "../../wire/tag.ts";

/** A map's entry. It is also a valid message of the map's entry type. */
export interface MapEntry {
  key: unknown;
  value: unknown;
}

export function giveUp(): never {
  throw new TypeError("the value does not fit its type's fields");
}

/** Returns undefined for a value that `encode` leaves out. Inner messages are checked later, when they are printed. */
export function decodedForm(slot: Slot, held: unknown, isDecoded: boolean): unknown {
  const { shape } = slot;
  if (shape === Shape.Repeated) return listValue(slot, checkList(held), isDecoded);
  if (shape === Shape.Map) return mapValue(slot, asMap(innerPlanOf(slot).slots[0].zero, held));
  const value = itemValue(slot, held);
  if (shape !== Shape.Implicit) return value;
  const isZero = slot.kind === Kind.Bytes ? (value as Uint8Array).length === 0 : !value && Object.is(value, slot.zero);
  return isZero ? undefined : value;
}

function listValue(slot: Slot, items: ArrayLike<unknown>, isDecoded: boolean): unknown[] | undefined {
  if (items.length === 0) return undefined;
  if (Array.isArray(items)) {
    // A copy would double the memory that a huge decoded list takes.
    if (isDecoded || slot.kind === Kind.Message) return items;
    // Other lists are copied, as a getter could change them between this check and the printing.
    if (holdsPlainIntegers(slot, items)) return items.slice();
  }
  const list = new Array(items.length);
  for (let index = 0; index < list.length; index++) list[index] = itemValue(slot, items[index]);
  return list;
}

/** Whether all items are from 0 to 2^31-1. Without this shortcut, `toJson` of a map tile takes 1.2 times as long. */
function holdsPlainIntegers({ kind, enumeration }: Slot, items: ArrayLike<unknown>): boolean {
  if (!isVarint32(kind) || enumeration) return false;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (typeof item !== "number" || (item & 0x7fffffff) !== item) return false;
  }
  return true;
}

function mapValue(slot: Slot, map: ReadonlyMap<unknown, unknown>): MapEntry[] | undefined {
  const { slots } = innerPlanOf(slot);
  const entries: MapEntry[] = [];
  let hasConvertedKey = false;
  for (const [given, item] of map) {
    const checked = itemValue(slots[0], given);
    const key = typeof checked === "string" ? withoutLoneSurrogates(checked) : checked;
    if (key !== given) hasConvertedKey = true;
    entries.push({ key, value: itemValue(slots[1], item) });
  }
  if (entries.length === 0) return undefined;
  // A Map keeps 1, "1" and 1n apart, but `encode` refuses them as one key given twice.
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

/** Returns the non-empty runs of `$unknown`. Gives up on invalid bytes, a group, or one of the type's own fields. */
export function unknownRuns(plan: Plan, held: unknown, isDecoded: boolean): Uint8Array[] | undefined {
  const runs: Uint8Array[] = [];
  for (const run of Array.isArray(held) ? held : giveUp()) {
    const source = toBytes(run);
    if (source.length > 0) runs.push(source);
    if (isDecoded) continue;
    const input = { source, offset: 0, end: source.length, cache: undefined };
    for (let tag = nextTag(input, 0); tag !== NO_TAG; tag = nextTag(input, 0)) {
      if (plan.messageSet || plan.byNumber[fieldNumberOf(tag)]) giveUp();
      skipValue(input, tag, 0, 0);
    }
  }
  return runs.length > 0 ? runs : undefined;
}
