// How a field or an enum behaves on the wire. Editions set this with features, and proto2 and proto3 have fixed ones.
import {
  editionOf,
  entryNameOf,
  type Features,
  OPTIONAL,
  PROTO2,
  PROTO3,
  REPEATED,
  REQUIRED,
  TYPE_GROUP,
} from "../descriptor.ts";
import type { Declaration, EnumSymbol, FieldSymbol, MessageSymbol, SchemaSymbol } from "./symbols.ts";

export const [IMPLICIT, LEGACY_REQUIRED] = [2, 3];
const CLOSED = 2;
export const [PACKED, EXPANDED] = [1, 2];
const NO_VALIDATION = 3;
const DELIMITED = 2;
const LEGACY_JSON = 2;

const DEFAULTS: Record<number, Features | undefined> = {
  [PROTO2]: {
    enumType: CLOSED,
    repeatedFieldEncoding: EXPANDED,
    utf8Validation: NO_VALIDATION,
    jsonFormat: LEGACY_JSON,
  },
  [PROTO3]: { fieldPresence: IMPLICIT },
};

/** Resolves a feature: the innermost scope that sets it wins, then the file, then the syntax's default. */
function feature(symbol: Declaration, name: keyof Features): number | undefined {
  for (let scope: SchemaSymbol = symbol; scope.kind !== "package"; scope = scope.parent) {
    const value = scope.proto.options?.features?.[name];
    if (value) return value;
  }
  return symbol.file.proto.options?.features?.[name] || DEFAULTS[editionOf(symbol.file.proto)]?.[name];
}

export function isClosed(type: EnumSymbol): boolean {
  return feature(type, "enumType") === CLOSED;
}

/** Whether two fields may share a JSON name, provided that it is the default name of at least one of them. */
export function hasLegacyJson(message: MessageSymbol): boolean {
  return feature(message, "jsonFormat") === LEGACY_JSON;
}

export function labelOf(field: FieldSymbol): "implicit" | "optional" | "required" | "repeated" {
  const { label, oneofIndex, extendee, proto3Optional } = field.proto;
  const presence = feature(field, "fieldPresence");
  if (label === REPEATED) return "repeated";
  if (oneofIndex !== undefined || extendee || proto3Optional) return "optional";
  if (label === REQUIRED || presence === LEGACY_REQUIRED) return "required";
  return presence === IMPLICIT && field.target?.kind !== "message" ? "implicit" : "optional";
}

export function isPacked(field: FieldSymbol): boolean {
  return field.proto.options?.packed ?? feature(field, "repeatedFieldEncoding") !== EXPANDED;
}

export function allowsInvalidUtf8(field: FieldSymbol): boolean {
  return feature(field, "utf8Validation") === NO_VALIDATION;
}

export function isGroup(field: FieldSymbol): boolean {
  return field.proto.type === TYPE_GROUP || feature(field, "messageEncoding") === DELIMITED;
}

/** The key and the value, if the field is a map. */
export function mapParts({ proto, target }: FieldSymbol): [key: FieldSymbol, value: FieldSymbol] | undefined {
  if (proto.label !== REPEATED || target?.kind !== "message" || !target.proto.options?.mapEntry) return undefined;
  const [key, value] = [1, 2].map((number) => target.fields.find((field) => field.proto.number === number));
  return key && value && [key, value];
}

/** Whether the field and its entry type are exactly what `map<Key, Value>` declares. */
export function isOwnMap(field: FieldSymbol): boolean {
  const parts = mapParts(field);
  if (!parts || field.proto.extendee || field.proto.type === TYPE_GROUP) return false;
  const { parent, proto, members } = field.target as MessageSymbol;
  const isPlain = ({ proto: part }: FieldSymbol, name: string): boolean =>
    part.name === name && (part.label ?? OPTIONAL) === OPTIONAL && part.type !== TYPE_GROUP;
  return (
    parent === field.parent &&
    proto.name === entryNameOf(field.proto.name) &&
    members.size === 2 &&
    proto.extensionRange.length === 0 &&
    isPlain(parts[0], "key") &&
    isPlain(parts[1], "value")
  );
}
