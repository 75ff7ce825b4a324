// A plan is a type's fields, laid out as a table for the engine: the two loops of encode.ts and decode.ts.
// It holds the answers of reflect.ts, worked out once, and is made when the type is first used.

import { cached } from "../support/cached.ts";
import type { MessageSetFormat } from "../wire/message-set.ts";
import type { ReadNumber } from "../wire/packed.ts";
import { Kind, type ScalarValue } from "../wire/scalar-types.ts";
import { readScalar } from "../wire/scalars.ts";
import { LEN, makeTag, NO_TAG, SGROUP } from "../wire/tag.ts";
import { int64As, readAs } from "./decode-as.ts";
import {
  acceptsRun,
  entryTypeOf,
  enumNamesOf,
  filledFieldsOf,
  isEnumeration,
  kindOfType,
  type MessageType,
  propertyOf,
  requiredFieldsOf,
  traitsOf,
  wireTypeOfField,
  zeroOf,
} from "./reflect.ts";
import type { Enumeration, FieldInfo } from "./types.ts";

/** How a message holds a field's values. */
export const enum Shape {
  /** One value, where zero and absent are the same. */
  Implicit,
  /** One value, or undefined. */
  Explicit,
  /** `{ case, value }`, in a property that it shares with the other members. */
  Oneof,
  Repeated,
  Map,
}

/** One field, as the engine sees it. All slots have the same properties, which keeps reading them fast. */
export interface Slot {
  info: FieldInfo;
  /** The field's place in number order. */
  index: number;
  /** The property of the message that holds the value: the field's key, or its oneof's. */
  property: string;
  shape: Shape;
  /** A map's kind is `Message`, which its entries are on the wire. */
  kind: Kind;
  /** The tag of one value. */
  tag: number;
  /** The tag of a packed run, or `NO_TAG` if the field cannot have one. */
  runTag: number;
  /** The field's number if its messages lie between group tags, and otherwise 0. */
  group: number;
  packed: boolean;
  lenientUtf8: boolean;
  /** Whether the field is required or has a `check`. */
  hasRule: boolean;
  /** The zero of a scalar's type. For a 64-bit integer it is 0n, whatever the field's `decodeAs`. */
  zero: unknown;
  /** What a decoded scalar holds when it is absent. */
  decodedZero: unknown;
  /** `readScalar`, with the field's `decodeAs` applied. */
  read: ReadNumber;
  /** For a message, its type; for a map, the type of its entries. */
  innerType: MessageType | undefined;
  /** That type's plan. It is made when it is first needed, as a type may hold itself. */
  innerPlan: Plan | undefined;
  enumeration: Enumeration | undefined;
  /** The numbers of a closed enum, as the keys of a map. Undefined for every other type. */
  closedEnum: ReadonlyMap<unknown, string> | undefined;
  /** Bit n is set if the closed enum has the number n, from 0 to 31. */
  closedEnumBits: number;
}

export interface Plan extends MessageType {
  /** In number order. */
  slots: Slot[];
  /** The `property` of each slot. */
  properties: string[];
  byNumber: (Slot | undefined)[];
  /** By `tag` and by `runTag`, where that takes one byte. */
  byShortTag: (Slot | undefined)[];
  /** For a oneof's property, its first member. */
  byProperty: Map<string, Slot>;
  /** The members of each oneof, by its property and then by their keys. */
  oneofs: Map<string, Map<unknown, Slot>>;
  /** The slots of `filledFieldsOf`: those that get a default when they are absent. */
  slotsWithDefaults: Slot[];
  /** `nextDefault[i]` is the index of the first slot from `i` on that has a default, or else `slotCount`. */
  nextDefault: number[];
  // Every message needs these counts, which are quicker to reach here than as the lengths of arrays.
  slotCount: number;
  defaultCount: number;
  requiredCount: number;
  ruleCount: number;
  messageSet: MessageSetFormat | undefined;
  /**
   * An object with all the default properties, which only keeps V8's hidden class for them alive. Without that, a
   * message that gains over 16 properties one by one becomes a slow dictionary.
   */
  shapeKeeper: object;
}

export const planOf = /* @__PURE__ */ cached(makePlan);

export function innerPlanOf(slot: Slot): Plan {
  slot.innerPlan ??= planOf(slot.innerType as MessageType);
  return slot.innerPlan;
}

/** A fast path for `byProperty.get`, which tries the next few slots first. Gain: 1.10 on Descriptors encode. */
export function findSlot({ slots, properties, byProperty }: Plan, key: string, index: number): Slot | undefined {
  const end = Math.min(index + 8, properties.length);
  for (let at = index; at < end; at++) if (properties[at] === key) return slots[at];
  return byProperty.get(key);
}

/** A fast path for `acceptsValue`, with a bit mask for small numbers. Gain: 1.06 on Descriptors decode, on Node 26. */
export function fitsEnum({ closedEnum, closedEnumBits }: Slot, value: unknown): boolean {
  if (closedEnum === undefined) return true;
  const isSmall = typeof value === "number" && (value & 31) === value;
  return isSmall ? ((closedEnumBits >> value) & 1) === 1 : closedEnum.has(value);
}

/** A fast path for `emptyValueOf`. */
export function emptyValueIn({ shape, kind, decodedZero }: Slot): unknown {
  if (shape === Shape.Implicit) return kind === Kind.Bytes ? new Uint8Array(0) : decodedZero;
  if (shape === Shape.Repeated) return [];
  return shape === Shape.Map ? new Map() : undefined;
}

function makePlan(type: MessageType): Plan {
  const { name, fields } = type;
  const slots = fields.map((field, index) => makeSlot(type, field, index));
  const byNumber: Plan["byNumber"] = [];
  const byShortTag: Plan["byShortTag"] = [];
  const byProperty: Plan["byProperty"] = new Map();
  const oneofs: Plan["oneofs"] = new Map();
  const filledFields = filledFieldsOf(fields);
  const slotsWithDefaults: Slot[] = [];
  for (const slot of slots) {
    const { info, property } = slot;
    byNumber[info.number] = slot;
    if (!byProperty.has(property)) byProperty.set(property, slot);
    if (slot.shape === Shape.Oneof) oneofs.set(property, (oneofs.get(property) ?? new Map()).set(info.key, slot));
    for (const tag of [slot.tag, slot.runTag]) if (tag > NO_TAG && tag < 0x80) byShortTag[tag] = slot;
    if (info === filledFields[slotsWithDefaults.length]) slotsWithDefaults.push(slot);
  }
  const nextDefault: number[] = [];
  for (const index of [...slotsWithDefaults.map((slot) => slot.index), slots.length]) {
    while (nextDefault.length <= index) nextDefault.push(index);
  }
  return {
    name,
    fields,
    slots,
    byNumber,
    byShortTag,
    properties: slots.map((slot) => slot.property),
    byProperty,
    oneofs,
    slotsWithDefaults,
    nextDefault,
    slotCount: slots.length,
    defaultCount: slotsWithDefaults.length,
    requiredCount: requiredFieldsOf(fields).length,
    ruleCount: slots.filter((slot) => slot.hasRule).length,
    messageSet: traitsOf(type).messageSet,
    shapeKeeper: Object.fromEntries(slotsWithDefaults.map((slot) => [slot.property, emptyValueIn(slot)])),
  };
}

const SHAPES = {
  implicit: Shape.Implicit,
  optional: Shape.Explicit,
  required: Shape.Explicit,
  repeated: Shape.Repeated,
  map: Shape.Map,
};

function makeSlot(parent: MessageType, info: FieldInfo, index: number): Slot {
  const { number, label, type, decodeAs } = info;
  const wireType = wireTypeOfField(info);
  const kind = label === "map" ? Kind.Message : kindOfType(type);
  const innerType = label === "map" ? entryTypeOf(parent, info) : (type as MessageType);
  const closedEnum = isEnumeration(type) && type.closed ? enumNamesOf(type) : undefined;
  let closedEnumBits = 0;
  for (let bit = 0; closedEnum && bit < 32; bit++) if (closedEnum.has(bit)) closedEnumBits |= 1 << bit;
  return {
    info,
    index,
    property: propertyOf(info),
    shape: info.oneof === undefined ? SHAPES[label] : Shape.Oneof,
    kind,
    tag: makeTag(number, wireType),
    runTag: acceptsRun(info) ? makeTag(number, LEN) : NO_TAG,
    group: wireType === SGROUP ? number : 0,
    packed: info.packed,
    lenientUtf8: Boolean(info.lenientUtf8),
    hasRule: label === "required" || info.check !== undefined,
    zero: zeroOf(type),
    decodedZero: int64As(zeroOf(type), decodeAs),
    read: decodeAs ? (input) => readAs(input, () => readScalar(input, kind), decodeAs) as ScalarValue : readScalar,
    innerType: kind === Kind.Message ? innerType : undefined,
    innerPlan: undefined,
    enumeration: isEnumeration(type) ? type : undefined,
    closedEnum,
    closedEnumBits,
  };
}
