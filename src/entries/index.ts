export { type Base58Options, fromBase58, toBase58 } from "../bytes/base58.ts";
export { type Base64Options, fromBase64, toBase64 } from "../bytes/base64.ts";
export { BytesError, type BytesErrorCode } from "../bytes/error.ts";
export { fromHex, toHex } from "../bytes/hex.ts";
export type { ByteStream } from "../bytes/stream.ts";
export type { ByteInput, Bytes } from "../bytes/view.ts";
export {
  type Declarations,
  type EnumerationOptions,
  enumeration,
  type Field,
  type FieldType,
  field,
  map,
  type Oneof,
  type OneofMembers,
  oneof,
  optional,
  repeated,
  required,
} from "../codec/declare.ts";
export { encodeInto } from "../codec/encode-into.ts";
export type {
  EnumInit,
  EnumNumber,
  Infer,
  InferInit,
  Inherited,
  MapInit,
  MessageInit,
  MessageValue,
  RepeatedInit,
} from "../codec/infer.ts";
export type { FieldLimitOptions } from "../codec/limits.ts";
export { type CodecOf, type DeclaredCodec, message } from "../codec/message.ts";
export { messageSet } from "../codec/message-set.ts";
export type { SharedDeclarations } from "../codec/shared-declarations.ts";
export type {
  AnyMessage,
  Codec,
  DecodeAs,
  DecodeOptions,
  EncodeOptions,
  Enumeration,
  FieldInfo,
  FieldOptions,
  Label,
  MapKeyType,
} from "../codec/types.ts";
export { clone, create, enumName, equals, getOrDefault, merge } from "../codec/values.ts";
export { BarewireError, type ErrorFacts, type Limit } from "../support/error.ts";
export { type DelimitedOptions, decodeDelimited, encodeDelimited } from "../wire/delimited.ts";
export { WireError, type WireErrorCode } from "../wire/error.ts";
export type { DepthOptions } from "../wire/limits.ts";
export type { Int64Input } from "../wire/numbers.ts";
export { type PlacedField, readFields, type WireField } from "../wire/read-fields.ts";
export { Reader } from "../wire/reader.ts";
export type { PackableType, ScalarInput, ScalarType, ScalarValue } from "../wire/scalar-types.ts";
export { WireType } from "../wire/tag.ts";
export { decodeVarint, encodeVarint } from "../wire/varint.ts";
export { Writer } from "../wire/writer.ts";
