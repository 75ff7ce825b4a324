// A scalar in a message of its own. It gave a field presence before proto3 had `optional`.
import { type Field, field } from "../codec/declare.ts";
import { type DeclaredCodec, message } from "../codec/message.ts";
import type { ScalarType } from "../wire/scalar-types.ts";

function wrapper<T extends ScalarType>(name: string, type: T): DeclaredCodec<{ value: Field<T, "implicit"> }> {
  return message(`google.protobuf.${name}`, { value: field(1, type) });
}

export const DoubleValue = /* @__PURE__ */ wrapper("DoubleValue", "double");
export const FloatValue = /* @__PURE__ */ wrapper("FloatValue", "float");
export const Int64Value = /* @__PURE__ */ wrapper("Int64Value", "int64");
export const UInt64Value = /* @__PURE__ */ wrapper("UInt64Value", "uint64");
export const Int32Value = /* @__PURE__ */ wrapper("Int32Value", "int32");
export const UInt32Value = /* @__PURE__ */ wrapper("UInt32Value", "uint32");
export const BoolValue = /* @__PURE__ */ wrapper("BoolValue", "bool");
export const StringValue = /* @__PURE__ */ wrapper("StringValue", "string");
export const BytesValue = /* @__PURE__ */ wrapper("BytesValue", "bytes");
