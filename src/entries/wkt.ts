export type { JsonObject, JsonValue } from "../support/json-value.ts";
export * from "../wkt/any.ts";
export { fromStruct, toStruct } from "../wkt/convert-struct.ts";
export { fromDate, fromMillis, toDate, toMillis } from "../wkt/convert-time.ts";
export * from "../wkt/empty.ts";
export * from "../wkt/field-mask.ts";
export * from "../wkt/struct.ts";
export * from "../wkt/time.ts";
export * from "../wkt/wrappers.ts";
