import { readScalar, readText } from "../../formats/text/parse-scalar.ts";
import { scalarText } from "../../formats/text/print-scalar.ts";
import { camelCase } from "../../support/camel-case.ts";
import { readInteger, readName } from "../../syntax/literals.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import { MAX_FIELD_NUMBER } from "../../wire/tag.ts";
import {
  entryNameOf,
  FIELD_TYPES,
  type FieldProto,
  isScalar,
  LABELS,
  MAX_INT32,
  type MessageProto,
  newMessageProto,
  OPTIONAL,
  PROTO2,
  PROTO3,
  REPEATED,
  REQUIRED,
  TYPE_GROUP,
} from "../descriptor.ts";
import { readBool, readOption, takeOptionList } from "./options.ts";
import type { Source } from "./source.ts";

export interface FieldContext {
  /** The list that receives the message that a map or a group declares. */
  messages: MessageProto[];
  /** Reads the fields between a group's braces. */
  readBody(group: MessageProto): void;
  extendee?: string;
  oneofIndex?: number;
}

export function readField(source: Source, { messages, readBody, extendee, oneofIndex }: FieldContext): FieldProto {
  // The usual properties are all there from the start, as V8 needs a second allocation for those that are added later.
  const field: FieldProto = {
    name: "",
    extendee,
    number: 0,
    label: undefined,
    type: undefined,
    typeName: undefined,
    oneofIndex,
    jsonName: undefined,
  };
  const { start } = source;
  const label = LABELS.indexOf(source.token);
  if (label > 0) source.next();
  const entry = source.token === "map" && source.peek() === "<" ? readMapTypes(source) : undefined;
  const problem = entry ? mapProblem(field, label) : labelProblem(source, field, label);
  if (problem) throw source.error(problem, start);
  field.label = entry ? REPEATED : Math.max(label, OPTIONAL);
  if (label === OPTIONAL && source.edition === PROTO3) field.proto3Optional = true;
  if (!entry) readType(source, field);

  const nameStart = source.start;
  const name = readName(source, "a field's name");
  field.name = field.type === TYPE_GROUP ? name.toLowerCase() : name;
  source.mark(field, "name", nameStart);
  source.expect("=");
  source.mark(field, "number");
  // Only the extensions of a message set go higher, and that is checked once their message is known.
  field.number = Number(readInteger(source, 1, field.extendee ? MAX_INT32 : MAX_FIELD_NUMBER, "a field number"));
  takeOptionList(source, () => readFieldOption(source, field));
  field.jsonName ??= camelCase(field.name);

  if (entry) {
    entry.name = entryNameOf(name);
    const features = field.options?.features;
    if (features) for (const part of entry.field) part.options = { features };
  }
  const group = field.type === TYPE_GROUP ? newMessageProto(name) : undefined;
  if (group && !/^[A-Z]/.test(name)) throw source.error("a group's name starts with a capital letter", nameStart);
  const ownType = group ?? entry;
  if (ownType) {
    field.typeName = ownType.name;
    source.mark(ownType, "name", nameStart);
    messages.push(ownType);
  }
  if (group) readBody(group);
  else source.expect(";");
  return field;
}

function labelProblem({ edition, isEdition, token }: Source, field: FieldProto, label: number): string | undefined {
  if (field.oneofIndex !== undefined) return label > 0 ? `a member of a oneof cannot be ${LABELS[label]}` : undefined;
  if (label <= 0) {
    return edition === PROTO2 && token !== "/*"
      ? 'expected optional, required or repeated; without syntax = "proto3", each field needs one'
      : undefined;
  }
  if (label === OPTIONAL && isEdition) return "in editions a field has presence already: leave out optional";
  if (label !== REQUIRED) return undefined;
  if (isEdition) return "editions have no required: set features.field_presence = LEGACY_REQUIRED";
  if (edition === PROTO3) return "proto3 has no required fields";
  return field.extendee && "an extension cannot be required";
}

function mapProblem(field: FieldProto, label: number): string | undefined {
  if (label > 0) return `a map cannot be ${LABELS[label]}`;
  if (field.oneofIndex !== undefined) return "a oneof cannot hold a map";
  return field.extendee && "an extension cannot be a map";
}

function readType(source: Source, field: FieldProto): void {
  source.mark(field, "type");
  if (source.token === "group" && source.edition !== PROTO2) {
    throw source.error(
      source.isEdition
        ? "editions have no groups: set features.message_encoding = DELIMITED on a message field"
        : "proto3 has no groups",
    );
  }
  const type = source.scalarType();
  if (type > 0) {
    field.type = type;
    source.next();
  } else {
    field.typeName = source.typeName();
  }
}

/** A map is short for a repeated message with a key and a value. */
function readMapTypes(source: Source): MessageProto {
  const entry = { ...newMessageProto(""), options: { mapEntry: true } };
  source.next();
  for (const [index, name] of ["key", "value"].entries()) {
    source.expect(index === 0 ? "<" : ",");
    const part: FieldProto = { name, number: index + 1, label: OPTIONAL, jsonName: name };
    if (source.token === "group" || (source.token === "map" && source.peek() === "<")) {
      throw source.error(`a map cannot hold a ${source.token}: wrap it in a message`);
    }
    source.mark(part, "name");
    readType(source, part);
    entry.field.push(part);
  }
  source.expect(">");
  return entry;
}

function readFieldOption(source: Source, field: FieldProto): void {
  const { token, start } = source;
  const takeOnce = (earlier: unknown): void => {
    if (earlier !== undefined) throw source.error(`the option ${token} is set twice`, start);
    source.next();
    source.expect("=");
  };
  if (token === "default") {
    takeOnce(field.defaultValue);
    source.mark(field, "default");
    field.defaultValue = readDefaultText(source, field);
  } else if (token === "json_name") {
    takeOnce(field.jsonName);
    source.mark(field, "jsonName", start);
    field.jsonName = readText(source);
  } else if (token === "packed" && source.isEdition) {
    throw source.error("editions have no packed: set features.repeated_field_encoding");
  } else {
    readOption(source, field, "Field");
  }
}

/** Reads a default, and returns the canonical text that a descriptor holds for it: "16" for 0x10. */
function readDefaultText(source: Source, field: FieldProto): string {
  if (!isScalar(field)) return readName(source, "the name of an enum's value");
  const type = FIELD_TYPES[field.type as number] as ScalarType;
  if (type === "string") return readText(source, true);
  if (type === "bool") return `${readBool(source)}`;
  if (type === "bytes") return scalarText(type, readScalar(source, type)).slice(1, -1);
  if (type !== "float" && type !== "double") return `${readScalar(source, type)}`;
  const sign = source.take("-") ? -1 : 1;
  const size = Number(source.number("a number"));
  return scalarText(type, sign * (type === "float" ? Math.fround(size) : size));
}
