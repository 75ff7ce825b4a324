// What a field is called in JSON and in text format, and which fields a name may mean.
import { isCodec, type MessageType, traitsOf } from "../codec/reflect.ts";
import type { FieldInfo } from "../codec/types.ts";
import { cached } from "../support/cached.ts";
import { camelCase } from "../support/camel-case.ts";
import { groupBy } from "../support/group.ts";

export function lastPart(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** An extension is a field whose name is its full name in brackets. */
export function isExtension(name: string): boolean {
  return name[0] === "[";
}

export function jsonNameOf({ jsonName, name }: FieldInfo): string {
  return jsonName ?? (isExtension(name) ? name : camelCase(name));
}

/** Text format uses the field's name. For a group, and for an extension of a message set, it uses the type's name. */
export function textNameOf({ name, type, group }: FieldInfo, parent: MessageType): string {
  if (!isCodec(type)) return name;
  const short = lastPart(type.name);
  if (group && short.toLowerCase() === name && type.name === `${parent.name}.${short}`) return short;
  const isOwnItem = isExtension(name) && traitsOf(parent).messageSet && name === `[${type.name}.${lastPart(name)}`;
  return isOwnItem ? `[${type.name}]` : name;
}

const byName = /* @__PURE__ */ indexBy((field) => field.name);
const byJsonName = /* @__PURE__ */ indexBy(jsonNameOf);
const byTextName = /* @__PURE__ */ indexBy(textNameOf);

/** Returns the fields with this JSON name, or else those with this `.proto` name. Several make the key ambiguous. */
export function jsonFieldsNamed(type: MessageType, name: string, protoNamesFirst = false): readonly FieldInfo[] {
  const named = byName(type).get(name);
  return (protoNamesFirst ? named : undefined) ?? byJsonName(type).get(name) ?? named ?? [];
}

export function textFieldsNamed(type: MessageType, name: string): readonly FieldInfo[] {
  return byName(type).get(name) ?? byTextName(type).get(name) ?? [];
}

/** The error message for a name that two fields share. */
export function clash(name: string, one: FieldInfo, other: FieldInfo): string {
  return `"${name}" could mean field ${one.number} (${one.name}) or field ${other.number} (${other.name})`;
}

function indexBy(
  nameOf: (field: FieldInfo, parent: MessageType) => string,
): (type: MessageType) => Map<string, FieldInfo[]> {
  return cached((type: MessageType) => groupBy([...type.fields], (field) => nameOf(field, type)));
}
