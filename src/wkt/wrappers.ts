// A scalar in a message of its own. It gave a field presence before proto3 had `optional`.
import type { ByteInput } from "../bytes/view.ts";
import { field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import type { Codec } from "../codec/types.ts";
import type { Int64Input } from "../wire/numbers.ts";
import type { ScalarType } from "../wire/scalar-types.ts";

/** A decoded wrapper message, such as a `StringValue`. */
export interface Wrapper<T> {
  value: T;
  $unknown?: Uint8Array[];
}

/** What a wrapper message's `encode` accepts. */
export interface WrapperInit<T> {
  value?: T | undefined;
  $unknown?: Uint8Array[];
}

function wrapper<Value, Init>(name: string, type: ScalarType): Codec<Value, Init> {
  return message(`google.protobuf.${name}`, { value: field(1, type) }) as Codec as Codec<Value, Init>;
}

export interface DoubleValue extends Wrapper<number> {}
/** What `DoubleValue.encode` accepts. */
export interface DoubleValueInit extends WrapperInit<number> {}
/** A message that wraps one `double`. */
export const DoubleValue = /* @__PURE__ */ wrapper<DoubleValue, DoubleValueInit>("DoubleValue", "double");

export interface FloatValue extends Wrapper<number> {}
/** What `FloatValue.encode` accepts. */
export interface FloatValueInit extends WrapperInit<number> {}
/** A message that wraps one `float`. */
export const FloatValue = /* @__PURE__ */ wrapper<FloatValue, FloatValueInit>("FloatValue", "float");

export interface Int64Value extends Wrapper<bigint> {}
/** What `Int64Value.encode` accepts. */
export interface Int64ValueInit extends WrapperInit<Int64Input> {}
/** A message that wraps one `int64`. */
export const Int64Value = /* @__PURE__ */ wrapper<Int64Value, Int64ValueInit>("Int64Value", "int64");

export interface UInt64Value extends Wrapper<bigint> {}
/** What `UInt64Value.encode` accepts. */
export interface UInt64ValueInit extends WrapperInit<Int64Input> {}
/** A message that wraps one `uint64`. */
export const UInt64Value = /* @__PURE__ */ wrapper<UInt64Value, UInt64ValueInit>("UInt64Value", "uint64");

export interface Int32Value extends Wrapper<number> {}
/** What `Int32Value.encode` accepts. */
export interface Int32ValueInit extends WrapperInit<number> {}
/** A message that wraps one `int32`. */
export const Int32Value = /* @__PURE__ */ wrapper<Int32Value, Int32ValueInit>("Int32Value", "int32");

export interface UInt32Value extends Wrapper<number> {}
/** What `UInt32Value.encode` accepts. */
export interface UInt32ValueInit extends WrapperInit<number> {}
/** A message that wraps one `uint32`. */
export const UInt32Value = /* @__PURE__ */ wrapper<UInt32Value, UInt32ValueInit>("UInt32Value", "uint32");

export interface BoolValue extends Wrapper<boolean> {}
/** What `BoolValue.encode` accepts. */
export interface BoolValueInit extends WrapperInit<boolean> {}
/** A message that wraps one `bool`. */
export const BoolValue = /* @__PURE__ */ wrapper<BoolValue, BoolValueInit>("BoolValue", "bool");

export interface StringValue extends Wrapper<string> {}
/** What `StringValue.encode` accepts. */
export interface StringValueInit extends WrapperInit<string> {}
/** A message that wraps one `string`. */
export const StringValue = /* @__PURE__ */ wrapper<StringValue, StringValueInit>("StringValue", "string");

export interface BytesValue extends Wrapper<Uint8Array> {}
/** What `BytesValue.encode` accepts. */
export interface BytesValueInit extends WrapperInit<ByteInput> {}
/** A message that wraps one `bytes` value. */
export const BytesValue = /* @__PURE__ */ wrapper<BytesValue, BytesValueInit>("BytesValue", "bytes");
