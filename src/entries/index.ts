export { fromBase58, toBase58 } from "../bytes/base58.ts";
export { fromBase64, toBase64 } from "../bytes/base64.ts";
export { BytesError } from "../bytes/error.ts";
export { fromHex, toHex } from "../bytes/hex.ts";
export type { ByteInput, Bytes } from "../bytes/view.ts";
export {
  enumeration,
  type Field,
  field,
  map,
  type Oneof,
  oneof,
  optional,
  repeated,
  required,
} from "../codec/declare.ts";
export type { Infer, InferInit } from "../codec/infer.ts";
export { type DeclaredCodec, message } from "../codec/message.ts";
export type {
  AnyMessage,
  Codec,
  DecodeOptions,
  EncodeOptions,
  Enumeration,
  FieldInfo,
  MapKeyType,
} from "../codec/types.ts";
export { decodeDelimited, encodeDelimited } from "../wire/delimited.ts";
export { WireError } from "../wire/error.ts";
export { readFields, type WireField } from "../wire/fields.ts";
export { WireType } from "../wire/format.ts";
export { Reader } from "../wire/reader.ts";
export type { Int64Input, ScalarType } from "../wire/scalars.ts";
export { decodeVarint, encodeVarint } from "../wire/varint.ts";
export { Writer } from "../wire/writer.ts";
