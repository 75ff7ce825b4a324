// The parts of google/protobuf/descriptor.proto that schemas are made of, as its codecs decode them.

import type { AnyMessage } from "../codec/types.ts";
import { camelCase } from "../support/camel-case.ts";
import { MAX_FIELD_NUMBER } from "../wire/tag.ts";

export interface Options extends AnyMessage {
  features?: Features;
  uninterpretedOption?: UninterpretedOption[];
}

export interface Features extends AnyMessage {
  fieldPresence?: number;
  enumType?: number;
  repeatedFieldEncoding?: number;
  utf8Validation?: number;
  messageEncoding?: number;
  jsonFormat?: number;
}

export interface UninterpretedOption {
  name: { namePart: string; isExtension: boolean }[];
  identifierValue?: string;
  positiveIntValue?: bigint;
  negativeIntValue?: bigint;
  doubleValue?: number;
  stringValue?: Uint8Array;
  aggregateValue?: string;
}

export interface HasOptions {
  options?: Options;
}

export interface Named extends HasOptions {
  name: string;
}

export interface FileProto extends Named {
  package?: string;
  dependency: string[];
  /** This and `weakDependency` hold indexes into `dependency`. */
  publicDependency: number[];
  weakDependency: number[];
  optionDependency: string[];
  messageType: MessageProto[];
  enumType: EnumProto[];
  service: ServiceProto[];
  extension: FieldProto[];
  syntax?: string;
  edition?: number;
  sourceCodeInfo?: { location: { path: number[]; leadingComments?: string; trailingComments?: string }[] };
}

/** `end` is exclusive in a message, and inclusive in an enum. */
export interface NumberRange extends HasOptions {
  start: number;
  end: number;
}

export interface TypeProto extends Named {
  reservedRange: NumberRange[];
  reservedName: string[];
  visibility?: number;
}

export interface MessageProto extends TypeProto {
  field: FieldProto[];
  extension: FieldProto[];
  nestedType: MessageProto[];
  enumType: EnumProto[];
  extensionRange: NumberRange[];
  oneofDecl: Named[];
}

export interface FieldProto extends Named {
  number: number;
  label?: number;
  /** An index into `FIELD_TYPES`. */
  type?: number;
  typeName?: string;
  extendee?: string;
  defaultValue?: string;
  oneofIndex?: number;
  jsonName?: string;
  proto3Optional?: boolean;
}

export interface EnumProto extends TypeProto {
  value: (Named & { number: number })[];
}

export interface ServiceProto extends Named {
  method: MethodProto[];
}

export interface MethodProto extends Named {
  inputType: string;
  outputType: string;
  clientStreaming?: boolean;
  serverStreaming?: boolean;
}

// biome-ignore format: a table
export const FIELD_TYPES = [
  "", "double", "float", "int64", "uint64", "int32", "fixed64", "fixed32", "bool", "string",
  "group", "message", "bytes", "uint32", "enum", "sfixed32", "sfixed64", "sint32", "sint64",
] as const;
/** protoc's experimental edition gives the plain names to the fixed-width integers. */
// biome-ignore format: the same table
const UNSTABLE_FIELD_TYPES = [
  "", "double", "float", "varint64", "uvarint64", "varint32", "uint64", "uint32", "bool", "string",
  "group", "message", "bytes", "uvarint32", "enum", "int32", "int64", "zigzag32", "zigzag64",
];
export const [TYPE_GROUP, TYPE_MESSAGE, TYPE_ENUM] = [10, 11, 14];

export const LABELS = ["", "optional", "required", "repeated"];
export const [OPTIONAL, REQUIRED, REPEATED] = [1, 2, 3];

export const VISIBILITIES = ["", "local", "export"];

export const [PROTO2, PROTO3, EDITION_2023, EDITION_2024] = [998, 999, 1000, 1001];
export const EDITIONS: Record<string, number> = { 2023: EDITION_2023, 2024: EDITION_2024, UNSTABLE: 9999 };

export const MAX_INT32 = 2_147_483_647;

/** What can have options. Each has a message of its own for them, such as `FileOptions`. */
export type OptionsOwner =
  "File" | "Message" | "Field" | "Oneof" | "Enum" | "EnumValue" | "ExtensionRange" | "Service" | "Method";

/** What may declare messages, enums and extensions. */
export type Container = FileProto | MessageProto;

export function messagesOf(container: Container): MessageProto[] {
  return "messageType" in container ? container.messageType : container.nestedType;
}

/** The end that `max` stands for in a message's ranges. */
export function rangeLimitOf({ options }: MessageProto): number {
  return options?.messageSetWireFormat ? MAX_INT32 : MAX_FIELD_NUMBER + 1;
}

/** The name of the message that a map field declares. */
export function entryNameOf(field: string): string {
  return `${camelCase(`_${field}`)}Entry`;
}

export function editionOf({ syntax, edition }: FileProto): number {
  if (syntax === "editions") return edition ?? EDITION_2023;
  return syntax === "proto3" ? PROTO3 : PROTO2;
}

/** False for a field that names its type: a message, a group or an enum. */
export function isScalar({ type }: FieldProto): boolean {
  return Boolean(type) && type !== TYPE_GROUP && type !== TYPE_MESSAGE && type !== TYPE_ENUM;
}

/** What a file of this edition calls each field type. */
export function typeKeywords(edition: number): readonly string[] {
  return edition === EDITIONS.UNSTABLE ? UNSTABLE_FIELD_TYPES : FIELD_TYPES;
}

export function newMessageProto(name: string): MessageProto {
  return {
    name,
    field: [],
    extension: [],
    nestedType: [],
    enumType: [],
    extensionRange: [],
    oneofDecl: [],
    reservedRange: [],
    reservedName: [],
  };
}
