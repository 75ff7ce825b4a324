export { type PackAnyOptions, packAny, unpackAny } from "../formats/any.ts";
export type { FormatOptions, MessageFinder, ParseOptions } from "../formats/conversion.ts";
export { type ErrorPlace, SchemaError, type SchemaErrorCode } from "../formats/error.ts";
export { type FromJsonOptions, fromJson } from "../formats/json/parse.ts";
export { type ToJsonOptions, toJson } from "../formats/json/print.ts";
export { fromJsonValue, toJsonValue } from "../formats/json/value.ts";
export { fromText } from "../formats/text/parse.ts";
export { type ToTextOptions, toText } from "../formats/text/print.ts";
export type { TypeList } from "../formats/types-option.ts";
export type { Int64Mode } from "../schema/codecs.ts";
export {
  type Int64Options,
  type LoadDescriptorSetOptions,
  loadDescriptorSet,
  type MissingImportOptions,
  type ParseProtoOptions,
  parseProto,
} from "../schema/load.ts";
export type { Schema } from "../schema/schema.ts";
export type { Service, ServiceMethod } from "../schema/service.ts";
export type { JsonObject, JsonValue } from "../support/json-value.ts";
