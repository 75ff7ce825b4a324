// The parts of `.proto` text that grpcurl and grpc_cli print alike. Every type has its full name, after a dot.
import { scalarText } from "../../../formats/text/print-scalar.ts";
import { readDefault } from "../../../schema/defaults.ts";
import {
  EDITION_2023,
  editionOf,
  FIELD_TYPES,
  isScalar,
  LABELS,
  MAX_INT32,
  type NumberRange,
  OPTIONAL,
  PROTO2,
  rangeLimitOf,
  TYPE_GROUP,
} from "../../../schema/descriptor.ts";
import { mapParts } from "../../../schema/link/features.ts";
import type { Declaration, EnumSymbol, FieldSymbol, MessageSymbol } from "../../../schema/link/symbols.ts";
import { groupBy } from "../../../support/group.ts";
import type { ScalarType } from "../../../wire/scalar-types.ts";

/** Even an empty block takes two lines. */
export function block(heading: string, lines: string[]): string[] {
  return [`${heading} {`, ...lines.map((line) => `  ${line}`), "}"];
}

/** `written` is the name in the descriptor, for a type that the server did not send. */
export function typeName(type: Declaration | undefined, written = ""): string {
  return type ? `.${type.name}` : written;
}

/** A field up to its number, such as `repeated .shop.Item items = 2`. */
export function fieldHeading(field: FieldSymbol): string {
  const { name, number, label = OPTIONAL, proto3Optional } = field.proto;
  const parts = mapParts(field);
  if (parts) return `map<${parts.map(fieldType).join(", ")}> ${name} = ${number}`;
  const isProto2 = editionOf(field.file.proto) === PROTO2;
  const hasLabel = label !== OPTIONAL || proto3Optional || (isProto2 && !oneofOf(field));
  const group = groupOf(field);
  const declared = group ? `group ${group.proto.name}` : `${fieldType(field)} ${name}`;
  return `${hasLabel ? `${LABELS[label]} ` : ""}${declared} = ${number}`;
}

function fieldType({ proto, target }: FieldSymbol): string {
  return isScalar(proto) ? FIELD_TYPES[proto.type as number] : typeName(target, proto.typeName);
}

/** `default` and `json_name`, which are written as options but are part of the field. */
export function pseudoOptions({ proto }: FieldSymbol, showsJsonName: boolean): string[] {
  const { type = 0, defaultValue, jsonName } = proto;
  const value = isScalar(proto) ? readDefault(proto) : undefined;
  const text = value === undefined ? defaultValue : scalarText(FIELD_TYPES[type] as ScalarType, value);
  return [
    ...(text ? [`default = ${text}`] : []),
    ...(showsJsonName ? [`json_name = ${scalarText("string", jsonName)}`] : []),
  ];
}

/** The message that a `group` statement declares with the field. */
export function groupOf({ proto, target, parent, file }: FieldSymbol): MessageSymbol | undefined {
  const isGroup = proto.type === TYPE_GROUP && editionOf(file.proto) < EDITION_2023 && target?.parent === parent;
  return isGroup && target.kind === "message" ? target : undefined;
}

/** The oneof that the field is declared in. The synthetic oneof of a proto3 `optional` does not count. */
export function oneofOf({ proto, parent }: FieldSymbol): Declaration | undefined {
  if (proto.proto3Optional || proto.extendee || parent.kind !== "message") return undefined;
  const oneof = parent.members.get(parent.proto.oneofDecl[proto.oneofIndex ?? -1]?.name);
  return oneof?.kind === "oneof" ? oneof : undefined;
}

/** Groups the members of each oneof at the position of the first. Every other field is a group of its own. */
export function withOneofs(fields: FieldSymbol[]): [Declaration, FieldSymbol[]][] {
  return [...groupBy(fields, (field) => oneofOf(field) ?? field)];
}

/** What a message declares besides its fields. The types of its maps and groups are printed with those fields. */
export function nestedIn({ members }: MessageSymbol): {
  messages: MessageSymbol[];
  enums: EnumSymbol[];
  extensions: FieldSymbol[];
} {
  const all = [...members.values()];
  const fields = all.filter((entry) => entry.kind === "field");
  const groups = new Set(fields.map(groupOf));
  return {
    messages: all
      .filter((entry) => entry.kind === "message")
      .filter((type) => !type.proto.options?.mapEntry && !groups.has(type)),
    enums: all.filter((entry) => entry.kind === "enum"),
    extensions: fields.filter(({ proto }) => proto.extendee),
  };
}

/** `endOffset` is 1 if the range's end is exclusive, and 0 if it is inclusive. An end of `max` is written "max". */
export function rangeText({ start, end }: NumberRange, endOffset: number, max?: number): string {
  return end - endOffset === start ? `${start}` : `${start} to ${end === max ? "max" : end - endOffset}`;
}

export function reservedLines(type: MessageSymbol | EnumSymbol, ranges: NumberRange[], names: string[]): string[] {
  const [endOffset, max] = type.kind === "message" ? [1, rangeLimitOf(type.proto)] : [0, MAX_INT32];
  const isQuoted = editionOf(type.file.proto) < EDITION_2023;
  const rangeTexts = ranges.map((range) => rangeText(range, endOffset, max));
  const lists = [rangeTexts, names.map((name) => (isQuoted ? scalarText("string", name) : name))];
  return lists.filter((list) => list.length > 0).map((list) => `reserved ${list.join(", ")};`);
}
