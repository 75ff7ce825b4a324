// A plan is a message's declarations, checked and laid out for the engine's loops. It is made on first use.

import type { Output } from "../bytes/output.ts";
import { WireError, within } from "../wire/error.ts";
import { isFieldNumber, LEN, MAX_FIELD_NUMBER, SGROUP } from "../wire/format.ts";
import { Kind, SCALAR_TYPES, type ScalarType, wireTypeOf } from "../wire/scalars.ts";
import type { Declarations, Field } from "./declare.ts";
import type { Decoding } from "./decode.ts";
import { type AnyMessage, type Codec, type FieldInfo, isEnumeration, isMapKeyType } from "./types.ts";

export const enum Shape {
  Implicit,
  Explicit,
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
  kind: Kind;
  /** The tag of one value. */
  tag: number;
  /** The tag of a packed run, or 0 if the field cannot have one. */
  runTag: number;
  packed: boolean;
  lenientUtf8: boolean;
  /** What a scalar holds when it is absent. */
  zero: unknown;
  /** The message type; for a map, the type of its entries. */
  codec: PlannedCodec | undefined;
  /** That type's plan, once it has been needed. */
  plan: Plan | undefined;
  /** All the numbers of a closed enum. */
  known: Set<unknown> | undefined;
  /** Those from 0 to 31, as bits, which are quicker to ask. */
  knownBits: number;
  check: FieldInfo["check"];
}

export interface Plan {
  name: string;
  slots: Slot[];
  fields: FieldInfo[];
  byNumber: (Slot | undefined)[];
  /** For a oneof's property, its first member. */
  byProperty: Map<string, Slot>;
  /** The slots that a decoded message has a property for even when they are absent. */
  filled: Slot[];
  required: Slot[];
  /** V8 turns an object that gains over 16 keys into a slow dictionary, unless another has had those keys before. */
  sample: object;
  /** Whether to gather and sort values before writing them: once an object has come with its keys in another order. */
  sorts: boolean;
  messageSet: MessageSet | undefined;
}

/** The wire form of proto2's message sets. Only schemas have them, so their code lies there. */
export interface MessageSet {
  /** Reads the unknown field whose tag was just read, if it is an item that holds a known extension. */
  readItem(input: Decoding, tag: number, plan: Plan, message: AnyMessage, depth: number): boolean;
  /** Turns the fields that were written since `start` into items. */
  wrapItems(output: Output, start: number): void;
}

export interface PlannedCodec extends Codec {
  plan(): Plan;
}

export function planOf(codec: Codec): Plan {
  return (codec as PlannedCodec).plan();
}

export function innerPlan(slot: Slot): Plan {
  slot.plan ??= planOf(slot.codec as Codec);
  return slot.plan;
}

/** Whether a closed enum has this number. */
export function isKnown({ known, knownBits }: Slot, value: unknown): boolean {
  return typeof value === "number" && (value & 31) === value
    ? ((knownBits >> value) & 1) === 1
    : (known as Set<unknown>).has(value);
}

type Declare = (name: string, declarations: Declarations) => Codec;

export function makePlan(name: string, declarations: Declarations, declare: Declare): Plan {
  const slots = Object.entries(declarations)
    .flatMap(([key, declared]) =>
      declared?.label === "oneof"
        ? Object.entries(declared.members).map(([member, field]) => makeSlot(name, member, field, key, declare))
        : makeSlot(name, key, declared, undefined, declare),
    )
    .sort((a, b) => a.info.number - b.info.number);

  const byNumber: Plan["byNumber"] = [];
  const byProperty: Plan["byProperty"] = new Map();
  for (const [index, slot] of slots.entries()) {
    const { number, key } = slot.info;
    const twin = byNumber[number];
    if (twin) throw invalid(name, key, `the number ${number} is taken by "${twin.info.key}"`);
    slot.index = index;
    byNumber[number] = slot;
    if (!byProperty.has(slot.property)) byProperty.set(slot.property, slot);
  }

  // An absent field called "constructor" or "valueOf" must not read as what every object inherits.
  // A oneof is filled once, or passing a later member would wipe an earlier one's value.
  const filled = [...byProperty.values()].filter(
    (slot) => emptyValue(slot) !== undefined || slot.property in Object.prototype,
  );

  return {
    name,
    slots,
    fields: slots.map((slot) => slot.info),
    byNumber,
    byProperty,
    filled,
    sample: Object.fromEntries(filled.map((slot) => [slot.property, emptyValue(slot)])),
    required: slots.filter((slot) => slot.info.label === "required"),
    // Checks must see absent fields too.
    sorts: slots.some((slot) => slot.check),
    messageSet: undefined,
  };
}

function makeSlot(message: string, key: string, field: Field, oneof: string | undefined, declare: Declare): Slot {
  if (!isFieldNumber(field?.number)) throw invalid(message, key, `expected a number from 1 to ${MAX_FIELD_NUMBER}`);
  const property = oneof ?? key;
  if (property === "__proto__" || property === "$unknown") throw invalid(message, key, "this key is reserved");
  const type = (typeof field.type === "function" ? field.type() : field.type) as FieldInfo["type"];
  const valueKind = kindOfType(type);
  if (valueKind < 0) throw invalid(message, key, "expected a scalar type, an enumeration or a codec");

  const label = field.label === "implicit" && (oneof || valueKind === Kind.Message) ? "optional" : field.label;
  const isMap = label === "map";
  if (oneof && label !== "optional") throw invalid(message, key, `a oneof cannot hold a ${label} field`);
  if (isMap && !isMapKeyType(field.keyType)) throw invalid(message, key, "this is no map key type");

  const kind = isMap ? Kind.Message : valueKind;
  const packed = label === "repeated" && kind < Kind.String && field.packed !== false;
  const name = field.name ?? snakeCase(key);
  const numbers = isEnumeration(type) && type.closed ? Object.values(type.values) : undefined;
  // Zero is not written, and would read back as the enum's first number.
  if (numbers?.[0] && label === "implicit") {
    throw invalid(message, key, "a closed enum that does not start at 0 needs optional() or required()");
  }
  const { lenientUtf8 = false, number } = field;
  // On the wire, a map is a repeated message with the key as field 1 and the value as field 2.
  const entry =
    isMap &&
    declare(`${message}.${key}`, {
      key: { number: 1, type: field.keyType as ScalarType, label: "optional", lenientUtf8 },
      value: { number: 2, type, label: "optional", lenientUtf8 },
    });

  return {
    info: { ...field, key, name, label, type, oneof, packed },
    index: 0,
    property,
    shape: oneof ? Shape.Oneof : SHAPES[label],
    kind,
    tag:
      (number << 3) | (field.group && valueKind === Kind.Message && !isMap ? SGROUP : isMap ? LEN : wireTypeOf(kind)),
    runTag: label === "repeated" && kind < Kind.String ? (number << 3) | LEN : 0,
    packed,
    lenientUtf8: lenientUtf8 && kind === Kind.String,
    zero: numbers ? numbers[0] : zeroOf(kind),
    codec: kind === Kind.Message ? ((entry || type) as PlannedCodec) : undefined,
    plan: undefined,
    known: numbers && new Set(numbers),
    knownBits: numbers?.reduce((bits, known) => ((known & 31) === known ? bits | (1 << known) : bits), 0) ?? 0,
    check: field.check,
  };
}

export function snakeCase(key: string): string {
  return key.replace(/(?<=[a-z\d])[A-Z]+/g, (capitals) => `_${capitals.toLowerCase()}`);
}

const SHAPES = {
  implicit: Shape.Implicit,
  optional: Shape.Explicit,
  required: Shape.Explicit,
  repeated: Shape.Repeated,
  map: Shape.Map,
};

/** -1 if it is no type at all. */
function kindOfType(type: FieldInfo["type"]): number {
  if (typeof type !== "object" || type === null) return SCALAR_TYPES.indexOf(type);
  return "plan" in type ? Kind.Message : isEnumeration(type) ? Kind.Int32 : -1;
}

function zeroOf(kind: Kind): unknown {
  if (kind >= Kind.String) return kind === Kind.String ? "" : kind === Kind.Bytes ? new Uint8Array(0) : undefined;
  return kind === Kind.Bool ? false : SCALAR_TYPES[kind as number].endsWith("64") ? 0n : 0;
}

/** What a decoded message holds for a field that was not on the wire. */
export function emptyValue({ shape, kind, zero }: Slot): unknown {
  if (shape === Shape.Implicit) return kind === Kind.Bytes ? new Uint8Array(0) : zero;
  return shape === Shape.Repeated ? [] : shape === Shape.Map ? new Map() : undefined;
}

function invalid(message: string, key: string, problem: string): unknown {
  return within(`${message}.${key}`, new WireError("invalid-declaration", problem));
}
