export { packAny, unpackAny } from "../formats/any.ts";
export { SchemaError } from "../formats/error.ts";
export { fromJson } from "../formats/json/parse.ts";
export { toJson } from "../formats/json/print.ts";
export { fromText } from "../formats/text/parse.ts";
export { toText } from "../formats/text/print.ts";
export { loadDescriptorSet, parseProto } from "../schema/load.ts";
export type { Schema } from "../schema/schema.ts";
export type { Service, ServiceMethod } from "../schema/service.ts";
