// What a type's public `fields` mean. The encoder and decoder, JSON, text format and the tools all ask here, so that
// they agree. Only a name and fields are needed, so this also works for a codec from another copy of the package, and
// for a wrapper: a user's own `{ name, fields, encode, decode }` that passes calls on to a codec.

import { cached } from "../support/cached.ts";
import { kindOf } from "../support/describe.ts";
import type { MessageSetFormat } from "../wire/message-set.ts";
import { isPackable, Kind, kindOfScalar, type ScalarType, wireTypeOfKind } from "../wire/scalar-types.ts";
import { LEN, SGROUP, type WireType } from "../wire/tag.ts";
import { int64As } from "./decode-as.ts";
import type { AnyMessage, Codec, Enumeration, FieldInfo } from "./types.ts";

/** All that reflection needs of a codec. */
export type MessageType = Pick<Codec, "name" | "fields">;

// Types

export function isCodec(type: unknown): type is Codec {
  return typeof type === "object" && type !== null && "decode" in type;
}

export function isEnumeration(type: unknown): type is Enumeration {
  return typeof (type as Enumeration | undefined)?.values === "object";
}

/** How one value of a type is read and written. An enum is an int32. */
export function kindOfType(type: FieldInfo["type"]): Kind {
  if (typeof type === "string") return kindOfScalar(type);
  return isEnumeration(type) ? Kind.Int32 : Kind.Message;
}

/** What a scalar or enum is when nothing says otherwise. A message has no such value, and gives undefined. */
export function zeroOf(type: FieldInfo["type"]): unknown {
  if (isEnumeration(type)) return type.closed ? enumNamesOf(type).keys().next().value : 0;
  if (typeof type !== "string") return undefined;
  if (type === "string") return "";
  if (type === "bytes") return new Uint8Array(0);
  if (type === "bool") return false;
  return type.endsWith("64") ? 0n : 0;
}

/** What a schema knows about a message type besides its fields. */
export interface Traits {
  /** Finds another message of the same schema by its full name. */
  findMessage?(name: string): Codec | undefined;
  reservedNames?: ReadonlySet<string>;
  /** Whether any type of the schema may have a field with `decodeAs`. */
  usesDecodeAs?: boolean;
  /** Set if the type is a message set. */
  messageSet?: MessageSetFormat;
}

/** Traits are a hidden property of the `fields` array, which a wrapper passes on. Every copy of the package knows this key. */
export const TRAITS = /* @__PURE__ */ Symbol.for("barewire.traits");

export function traitsOf({ fields }: MessageType): Traits {
  return (fields as { [TRAITS]?: Traits })[TRAITS] ?? {};
}

// Enums

/** An enum's names by number, in the order of declaration. Where aliases share a number, the first name stands for it. */
export const enumNamesOf = /* @__PURE__ */ cached((type: Enumeration) => {
  const names = new Map<unknown, string>();
  for (const [name, number] of Object.entries(type.values)) if (!names.has(number)) names.set(number, name);
  return names;
});

export function enumNameOf(type: Enumeration, number: unknown): string | undefined {
  return enumNamesOf(type).get(number);
}

/** False only for a number that a closed enum has no name for. On the wire, such a value is an unknown field. */
export function acceptsValue(type: FieldInfo["type"], value: unknown): boolean {
  return !isEnumeration(type) || !type.closed || enumNamesOf(type).has(value);
}

// Fields on the wire

const fieldsByNumber = /* @__PURE__ */ cached(
  (fields: readonly FieldInfo[]) => new Map(fields.map((field) => [field.number, field])),
);

export function fieldByNumber({ fields }: MessageType, number: number): FieldInfo | undefined {
  return fieldsByNumber(fields).get(number);
}

/** The wire type of one value of the field, or of one entry of a map. */
export function wireTypeOfField({ label, type, group }: FieldInfo): WireType {
  if (label === "map") return LEN;
  const kind = kindOfType(type);
  return kind === Kind.Message && group ? SGROUP : wireTypeOfKind(kind);
}

/** Whether the field's values may come as a packed run. A reader takes one even if the field is not declared packed. */
export function acceptsRun({ label, type }: Pick<FieldInfo, "label" | "type">): boolean {
  return label === "repeated" && isPackable(kindOfType(type));
}

/** A value with the field's number and any other wire type is an unknown field. */
export function acceptsWireType(field: FieldInfo, wireType: number): boolean {
  return wireType === wireTypeOfField(field) || (wireType === LEN && acceptsRun(field));
}

const entryFieldsOf = /* @__PURE__ */ cached(({ keyType, type, lenientUtf8, decodeAs }: FieldInfo): FieldInfo[] => {
  const shared = { label: "optional", packed: false, lenientUtf8, decodeAs } as const;
  return [
    { ...shared, number: 1, key: "key", name: "key", type: keyType as ScalarType },
    { ...shared, number: 2, key: "value", name: "value", type },
  ];
});

/** On the wire, a map is a repeated message whose field 1 is the key and whose field 2 is the value. */
export function entryTypeOf(parent: MessageType, field: FieldInfo): MessageType {
  return { name: `${parent.name}.${field.key}`, fields: entryFieldsOf(field) };
}

// Fields in a decoded message

/** The property of a message that holds the field's value: its own key, or its oneof's. */
export function propertyOf({ oneof, key }: FieldInfo): string {
  return oneof ?? key;
}

/** An absent field called "constructor" or "valueOf" reads as the function that every object inherits. */
export function isInherited(property: string, value: unknown): boolean {
  return typeof value === "function" && property in Object.prototype;
}

/** Undefined if the field is absent. */
export function getField(message: AnyMessage, field: FieldInfo): unknown {
  const property = propertyOf(field);
  const held = message[property] ?? undefined;
  if (isInherited(property, held)) return undefined;
  if (field.oneof === undefined) return held;
  return held?.case === field.key ? held.value : undefined;
}

function holdsMany({ label }: FieldInfo): boolean {
  return label === "repeated" || label === "map";
}

/** The messages that lie directly inside this one, in any field, list or map, each with its type. */
export function* messagesIn({ fields }: MessageType, message: AnyMessage): Generator<[Codec, AnyMessage]> {
  for (const field of fields) {
    const value = getField(message, field);
    if (value === undefined || !isCodec(field.type)) continue;
    const items = holdsMany(field) ? (value as AnyMessage[]).values() : [value];
    for (const item of items) yield [field.type, item as AnyMessage];
  }
}

export function setField(message: AnyMessage, { oneof, key }: FieldInfo, value: unknown): void {
  if (oneof === undefined) message[key] = value;
  else message[oneof] = { case: key, value };
}

/** What a decoded message holds for a field that was not on the wire. Lists, maps and bytes are new each time. */
export function emptyValueOf({ label, type, decodeAs }: FieldInfo): unknown {
  if (label === "repeated") return [];
  if (label === "map") return new Map();
  return label === "implicit" ? int64As(zeroOf(type), decodeAs) : undefined;
}

/** The fields that a decoded message has a property for even when they are absent. A oneof is there at most once. */
export const filledFieldsOf = /* @__PURE__ */ cached((fields: readonly FieldInfo[]) => {
  const properties = new Set<string>();
  return fields.filter((field) => {
    const property = propertyOf(field);
    if (properties.has(property)) return false;
    properties.add(property);
    const hasEmptyValue = field.label === "implicit" ? zeroOf(field.type) !== undefined : holdsMany(field);
    // An own property that holds undefined hides an inherited `constructor` or `valueOf`.
    return hasEmptyValue || property in Object.prototype;
  });
});

/** Whether `encode` would leave out this decoded value. It writes -0 and NaN, whose bits are not all zero. */
export function isDefault({ label, decodeAs }: FieldInfo, value: unknown): boolean {
  if (value === undefined) return true;
  if (label === "optional" || label === "required") return false;
  if (kindOf(value) === "Map") return (value as Map<unknown, unknown>).size === 0;
  if (typeof value === "object") return (value as unknown[]).length === 0;
  if (decodeAs === "string") return value === "0";
  return typeof value === "number" ? Object.is(value, 0) : !value;
}

export const requiredFieldsOf = /* @__PURE__ */ cached((fields: readonly FieldInfo[]) =>
  fields.filter(({ label }) => label === "required"),
);

/** The first required field that the message itself lacks. */
export function missingField({ fields }: MessageType, message: AnyMessage): FieldInfo | undefined {
  return requiredFieldsOf(fields).find((field) => getField(message, field) === undefined);
}
