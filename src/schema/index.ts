export { packAny, unpackAny } from "./any.ts";
export { SchemaError } from "./error.ts";
export { fromJson } from "./json/parse.ts";
export { toJson } from "./json/print.ts";
export { loadDescriptorSet, parseProto } from "./load.ts";
export type { Schema, Service, ServiceMethod } from "./schema.ts";
export { fromText } from "./text/parse.ts";
export { toText } from "./text/print.ts";
