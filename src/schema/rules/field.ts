import { isMapKeyType } from "../../codec/describe-fields.ts";
import { camelCase } from "../../support/camel-case.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { readDefault } from "../defaults.ts";
import { editionOf, FIELD_TYPES, PROTO3 } from "../descriptor.ts";
import { isClosed, isOwnMap, labelOf, mapParts } from "../link/features.ts";
import { type EnumSymbol, type FieldSymbol, fault, type MessageSymbol } from "../link/symbols.ts";
import { isLite } from "./options.ts";

export function checkField(field: FieldSymbol): void {
  const { proto, target } = field;
  if (proto.jsonName?.includes("\0")) throw fault(field, "jsonName", "a JSON name cannot hold a null character");
  if (target?.kind === "message" && target.proto.options?.mapEntry) checkMap(field);
  if (target?.kind === "enum" && isClosed(target) && (labelOf(field) === "implicit" || isProto3(field))) {
    const problem = `${target.name} is a closed enum, which neither proto3 nor a field without presence can use`;
    throw fault(field, "type", problem);
  }
  if (field.extendee) checkExtension(field, field.extendee);
  if (proto.defaultValue !== undefined) checkDefault(field, proto.defaultValue);
}

function isProto3({ file }: FieldSymbol): boolean {
  return editionOf(file.proto) === PROTO3;
}

function checkMap(field: FieldSymbol): void {
  const parts = isOwnMap(field) && mapParts(field);
  if (!parts) throw fault(field, "type", `${field.target?.name} is the entry of a map, and no other field's type`);
  const [key, value] = parts;
  if (value.target?.kind === "enum" && value.target.proto.value[0]?.number) {
    throw fault(value, "type", "an enum in a map must start at 0");
  }
  if (!isMapKeyType(FIELD_TYPES[key.proto.type ?? 0])) {
    throw fault(key, "type", "a map's key is an integer, a bool or a string");
  }
}

function checkExtension(field: FieldSymbol, extendee: MessageSymbol): void {
  const refuse = (problem: string): Error => fault(field, "extendee", problem);
  const { name, jsonName } = field.proto;
  if (jsonName !== camelCase(name)) throw fault(field, "jsonName", "an extension cannot have a json_name of its own");
  if (isProto3(field) && !/^(google\.protobuf|proto2)\.\w+Options$/.test(extendee.name)) {
    throw refuse("proto3 has extensions only for custom options");
  }
  if (isLite(field.file) && !isLite(extendee.file)) {
    throw refuse("a file that is optimized for LITE_RUNTIME can extend only the messages of such files");
  }
}

function checkDefault(field: FieldSymbol, text: string): void {
  const { proto, target } = field;
  const refuse = (problem: string): Error => fault(field, "default", problem);
  if (isProto3(field)) throw refuse("proto3 has no defaults other than zero");
  if (/implicit|repeated/.test(labelOf(field)) || target?.kind === "message") {
    throw refuse("only a single scalar or enum with presence can have a default");
  }
  if (target && !hasValue(target, text)) {
    const names = target.proto.value.map(({ name }) => name);
    throw refuse(`${target.name} has no value ${quote(text)}${suggest(text, names)}`);
  }
  if (!target && readDefault(proto) === undefined) {
    throw refuse(`the default ${quote(text)} is not a valid ${FIELD_TYPES[proto.type ?? 0]}`);
  }
}

function hasValue(type: EnumSymbol, name: string): boolean {
  const member = type.parent.members.get(name);
  return member?.kind === "enum value" && member.of === type;
}
