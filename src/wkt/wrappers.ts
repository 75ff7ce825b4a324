// A scalar in a message of its own. It gave a field presence before proto3 had `optional`.
import type { ByteInput } from "../bytes/view.ts";
import { field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";
import type { Int64Input } from "../wire/numbers.ts";
import type { ScalarType } from "../wire/scalar-types.ts";

export interface Wrapper<T> {
  value: T;
  $unknown?: Uint8Array[];
}

export interface WrapperInit<T> {
  value?: T | undefined;
  $unknown?: Uint8Array[];
}

function wrapper<Value, Init>(name: string, type: ScalarType): Codec<Value, Init> {
  return message(`google.protobuf.${name}`, { value: field(1, type) }) as Codec as Codec<Value, Init>;
}

export interface DoubleValue extends Wrapper<number> {}
export interface DoubleValueInit extends WrapperInit<number> {}
export const DoubleValue = /* @__PURE__ */ wrapper<DoubleValue, DoubleValueInit>("DoubleValue", "double");

export interface FloatValue extends Wrapper<number> {}
export interface FloatValueInit extends WrapperInit<number> {}
export const FloatValue = /* @__PURE__ */ wrapper<FloatValue, FloatValueInit>("FloatValue", "float");

export interface Int64Value extends Wrapper<bigint> {}
export interface Int64ValueInit extends WrapperInit<Int64Input> {}
export const Int64Value = /* @__PURE__ */ wrapper<Int64Value, Int64ValueInit>("Int64Value", "int64");

export interface UInt64Value extends Wrapper<bigint> {}
export interface UInt64ValueInit extends WrapperInit<Int64Input> {}
export const UInt64Value = /* @__PURE__ */ wrapper<UInt64Value, UInt64ValueInit>("UInt64Value", "uint64");

export interface Int32Value extends Wrapper<number> {}
export interface Int32ValueInit extends WrapperInit<number> {}
export const Int32Value = /* @__PURE__ */ wrapper<Int32Value, Int32ValueInit>("Int32Value", "int32");

export interface UInt32Value extends Wrapper<number> {}
export interface UInt32ValueInit extends WrapperInit<number> {}
export const UInt32Value = /* @__PURE__ */ wrapper<UInt32Value, UInt32ValueInit>("UInt32Value", "uint32");

export interface BoolValue extends Wrapper<boolean> {}
export interface BoolValueInit extends WrapperInit<boolean> {}
export const BoolValue = /* @__PURE__ */ wrapper<BoolValue, BoolValueInit>("BoolValue", "bool");

export interface StringValue extends Wrapper<string> {}
export interface StringValueInit extends WrapperInit<string> {}
export const StringValue = /* @__PURE__ */ wrapper<StringValue, StringValueInit>("StringValue", "string");

export interface BytesValue extends Wrapper<Uint8Array> {}
export interface BytesValueInit extends WrapperInit<ByteInput> {}
export const BytesValue = /* @__PURE__ */ wrapper<BytesValue, BytesValueInit>("BytesValue", "bytes");
