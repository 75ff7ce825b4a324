// A plan is a type's fields, laid out as a table for the loops of encode.ts and decode.ts. It holds the answers of
// reflect.ts, worked out once, and is made when the type is first used.
import { cached } from "../support/cached.ts";
import type { MessageSetFormat } from "../wire/message-set.ts";
import { Kind } from "../wire/scalar-types.ts";
import { LEN, makeTag, NO_TAG, SGROUP } from "../wire/tag.ts";
import {
  acceptsRun,
  acceptsValue,
  entryTypeOf,
  enumNamesOf,
  filledFieldsOf,
  isEnumeration,
  kindOfType,
  type MessageType,
  propertyOf,
  traitsOf,
  wireTypeOfField,
  zeroOf,
} from "./reflect.ts";
import type { FieldInfo } from "./types.ts";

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
  /** What a scalar holds when it is absent. */
  zero: unknown;
  /** For a message, its type; for a map, the type of its entries. */
  innerType: MessageType | undefined;
  /** That type's plan. It is made when it is first needed, as a type may hold itself. */
  innerPlan: Plan | undefined;
  /** The numbers of a closed enum, as the keys of a map. Undefined for every other type. */
  closedEnum: ReadonlyMap<unknown, string> | undefined;
  /** Bit n is set if the closed enum has the number n, from 0 to 31. */
  closedEnumBits: number;
}

export interface Plan extends MessageType {
  /** In number order. */
  slots: Slot[];
  byNumber: (Slot | undefined)[];
  /** For a oneof's property, its first member. */
  byProperty: Map<string, Slot>;
  /** The members of each oneof, by its property and then by their keys. */
  oneofs: Map<string, Map<unknown, Slot>>;
  /** The slots that a decoded message has a property for even when they are absent. */
  filled: Slot[];
  /** The slots with a rule to check before encoding, such as being required. */
  checked: Slot[];
  hasRequired: boolean;
  messageSet: MessageSetFormat | undefined;
  /** Never read. V8 turns an object that gains over 16 keys into a slow dictionary, unless another has had those keys. */
  keepsShapeFast: object;
}

export const planOf = /* @__PURE__ */ cached(makePlan);

export function innerPlanOf(slot: Slot): Plan {
  slot.innerPlan ??= planOf(slot.innerType as MessageType);
  return slot.innerPlan;
}

/** A fast path for `acceptsValue`, on a slot with a closed enum: most enums have only small numbers. */
export function isInClosedEnum({ closedEnum, closedEnumBits }: Slot, value: unknown): boolean {
  if (typeof value === "number" && (value & 31) === value) return ((closedEnumBits >> value) & 1) === 1;
  return (closedEnum as ReadonlyMap<unknown, string>).has(value);
}

/** A fast path for `emptyValueOf`. */
export function emptyValueIn({ shape, kind, zero }: Slot): unknown {
  if (shape === Shape.Implicit) return kind === Kind.Bytes ? new Uint8Array(0) : zero;
  if (shape === Shape.Repeated) return [];
  return shape === Shape.Map ? new Map() : undefined;
}

function makePlan(type: MessageType): Plan {
  const { name, fields } = type;
  const slots = fields.map((field, index) => makeSlot(type, field, index));
  const byNumber: Plan["byNumber"] = [];
  const byProperty: Plan["byProperty"] = new Map();
  const oneofs: Plan["oneofs"] = new Map();
  for (const slot of slots) {
    const { info, property } = slot;
    byNumber[info.number] = slot;
    if (!byProperty.has(property)) byProperty.set(property, slot);
    if (slot.shape === Shape.Oneof) oneofs.set(property, (oneofs.get(property) ?? new Map()).set(info.key, slot));
  }
  const filled = filledFieldsOf(fields).map(({ number }) => byNumber[number] as Slot);
  return {
    name,
    fields,
    slots,
    byNumber,
    byProperty,
    oneofs,
    filled,
    checked: slots.filter(({ info }) => info.check || info.label === "required"),
    hasRequired: fields.some(({ label }) => label === "required"),
    messageSet: traitsOf(type).messageSet,
    keepsShapeFast: Object.fromEntries(filled.map((slot) => [slot.property, emptyValueIn(slot)])),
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
  const { number, label, type } = info;
  const wireType = wireTypeOfField(info);
  const kind = label === "map" ? Kind.Message : kindOfType(type);
  const innerType = label === "map" ? entryTypeOf(parent, info) : (type as MessageType);
  const closedEnum = isEnumeration(type) && type.closed ? enumNamesOf(type) : undefined;
  let closedEnumBits = 0;
  for (let bit = 0; closedEnum && bit < 32; bit++) if (acceptsValue(type, bit)) closedEnumBits |= 1 << bit;
  return {
    info,
    index,
    property: propertyOf(info),
    shape: info.oneof ? Shape.Oneof : SHAPES[label],
    kind,
    tag: makeTag(number, wireType),
    runTag: acceptsRun(info) ? makeTag(number, LEN) : NO_TAG,
    group: wireType === SGROUP ? number : 0,
    packed: info.packed,
    lenientUtf8: Boolean(info.lenientUtf8),
    zero: zeroOf(type),
    innerType: kind === Kind.Message ? innerType : undefined,
    innerPlan: undefined,
    closedEnum,
    closedEnumBits,
  };
}
