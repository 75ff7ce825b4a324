// The rules that hold once types are known. A schema that broke one would decode wrongly, or not at all.

import { isMapKeyType } from "../../codec/fields.ts";
import { suggest } from "../../support/nearest.ts";
import { quote } from "../../support/printable.ts";
import { isFieldNumber, MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import { editionOf, FIELD_TYPES, type Named, type NumberRange, PROTO3, REPEATED } from "../descriptor.ts";
import { hasLegacyJson, isClosed, labelOf, mapParts } from "./features.ts";
import { type Declaration, type EnumEntry, type FieldEntry, fault, type MessageEntry } from "./symbols.ts";

export function check(entry: Declaration): void {
  if (entry.kind === "message") checkMessage(entry);
  else if (entry.kind === "enum") checkEnum(entry);
  else if (entry.kind === "field") checkField(entry);
}

function checkMessage(message: MessageEntry): void {
  const { reservedRange, extensionRange, reservedName, oneofDecl, options } = message.proto;
  const rangeAt = rangeFinder(message, [...reservedRange, ...extensionRange], 0);
  const [extensionRanges, reservedNames] = [new Set(extensionRange), new Set(reservedName)];
  const numbers = new Map<number, FieldEntry>();
  const jsonNames = new Map<string | undefined, FieldEntry>();
  const mayShareJsonNames = options?.deprecatedLegacyJsonFieldConflicts || hasLegacyJson(message);
  for (const field of [...message.fields, ...message.extensions]) {
    const { name, number, jsonName, oneofIndex } = field.proto;
    const range = rangeAt(number);
    const twin = numbers.get(number);
    if (twin)
      throw fault(
        field,
        "number",
        `the number ${number} is taken by ${twin.name}${freeNumber(message, rangeAt, field)}`,
      );
    numbers.set(number, field);
    if (!isFieldNumber(number) && !options?.messageSetWireFormat)
      throw fault(field, "number", `expected a field number from 1 to ${MAX_FIELD_NUMBER}`);
    if (isSetAside(number))
      throw fault(field, "number", "the numbers 19000 to 19999 are set aside for protobuf itself");
    if (
      options?.messageSetWireFormat &&
      (!field.extendee || field.target?.kind !== "message" || field.proto.label === REPEATED)
    ) {
      throw fault(field, "name", "a message set holds only extensions that are single messages");
    }
    if (field.extendee) {
      if (range && extensionRanges.has(range)) continue;
      throw fault(field, "number", `${message.name} has no extension range that holds ${number}`);
    }
    if (range)
      throw fault(
        field,
        "number",
        `the number ${number} is ${extensionRanges.has(range) ? "set aside for extensions" : "reserved"}`,
      );
    if (reservedNames.has(name)) throw fault(field, "name", `the name ${quote(name)} is reserved`);
    if (oneofIndex !== undefined && !oneofDecl[oneofIndex])
      throw fault(field, "name", `there is no oneof ${oneofIndex}`);
    const jsonTwin = jsonNames.get(jsonName);
    if (jsonTwin && !mayShareJsonNames)
      throw fault(field, "name", `the JSON name "${jsonName}" is taken by ${jsonTwin.name}`);
    jsonNames.set(jsonName, field);
  }
}

function freeNumber({ fields }: MessageEntry, rangeAt: RangeFinder, { extendee }: FieldEntry): string {
  const next = fields.reduce((highest, { proto }) => Math.max(highest, proto.number), 0) + 1;
  return extendee || rangeAt(next) || !isFieldNumber(next) || isSetAside(next) ? "" : `; ${next} is free`;
}

function isSetAside(number: number): boolean {
  return number >= 19_000 && number <= 19_999;
}

function checkField(field: FieldEntry): void {
  const { proto, target } = field;
  const type = FIELD_TYPES[proto.type ?? 0];
  const [key, value] = mapParts(field) ?? [];
  if (value?.target?.kind === "enum" && value.target.proto.value[0]?.number)
    throw fault(value, "type", "an enum in a map must start at 0");
  if (key && !isMapKeyType(FIELD_TYPES[key.proto.type ?? 0]))
    throw fault(key, "type", "a map's key is an integer, a bool or a string");
  if (proto.options?.packed && (proto.label !== REPEATED || /string|bytes|message|group/.test(type))) {
    throw fault(field, "name", "only repeated numbers, bools and enums can be packed");
  }
  if (
    target?.kind === "enum" &&
    isClosed(target) &&
    (labelOf(field) === "implicit" || (editionOf(field.file.proto) === PROTO3 && !field.extendee))
  ) {
    throw fault(
      field,
      "type",
      `${target.name} is a closed enum, which neither proto3 nor a field without presence can use`,
    );
  }
  if (proto.defaultValue === undefined) return;
  if (editionOf(field.file.proto) === PROTO3) throw fault(field, "default", "proto3 has no defaults other than zero");
  if (/implicit|repeated/.test(labelOf(field)) || target?.kind === "message") {
    throw fault(field, "default", "only a single scalar or enum with presence can have a default");
  }
  if (target?.kind === "enum" && !hasValue(target, proto.defaultValue)) {
    const hint = suggest(
      proto.defaultValue,
      target.proto.value.map(({ name }) => name),
    );
    throw fault(field, "default", `${target.name} has no value ${quote(proto.defaultValue)}${hint}`);
  }
}

function hasValue(type: EnumEntry, name: string): boolean {
  const member = type.parent.members.get(name);
  return member?.kind === "enum value" && member.of === type;
}

function checkEnum(type: EnumEntry): void {
  const { value: values, reservedRange, reservedName, options } = type.proto;
  if (values.length === 0) throw fault(type, "name", "an enum needs at least one value");
  const rangeAt = rangeFinder(type, reservedRange, 1);
  const reservedNames = new Set(reservedName);
  const numbers = new Map<number, Named>();
  for (const value of values) {
    const refuse = (part: string, problem: string): Error => fault({ ...type, proto: value }, part, problem);
    const { name, number } = value;
    const twin = numbers.get(number);
    if (numbers.size === 0 && number !== 0 && !isClosed(type))
      throw refuse("number", "the first value of an open enum must be 0");
    if (twin && !options?.allowAlias)
      throw refuse(
        "number",
        `the number ${number} is taken by ${twin.name}; to share it, add option allow_alias = true;`,
      );
    if (rangeAt(number)) throw refuse("number", `the number ${number} is reserved`);
    if (reservedNames.has(name)) throw refuse("name", `the name ${quote(name)} is reserved`);
    numbers.set(number, value);
  }
}

type RangeFinder = (number: number) => NumberRange | undefined;

/** Refuses ranges that overlap. `slack` is 1 where a range includes its end. */
function rangeFinder(owner: Declaration, ranges: NumberRange[], slack: number): RangeFinder {
  const sorted = [...ranges].sort((a, b) => a.start - b.start);
  const overlap = sorted.find((range, index) => index > 0 && range.start < sorted[index - 1].end + slack);
  if (overlap) throw fault({ ...owner, proto: overlap }, "name", `the number ${overlap.start} is in two ranges`);
  return (number) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].start <= number) low = middle + 1;
      else high = middle;
    }
    return low > 0 && number < sorted[low - 1].end + slack ? sorted[low - 1] : undefined;
  };
}
