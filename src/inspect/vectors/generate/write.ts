// The bytes that vectors are made of. They come from a Writer and not from the codec, so that they can also be what
// no encoder would write.
import { concatBytes } from "../../../bytes/view.ts";
import { entryTypeOf, isCodec, type MessageType, wireTypeOfField } from "../../../codec/reflect.ts";
import type { FieldInfo } from "../../../codec/types.ts";
import type { PackableType, ScalarType, ScalarValue } from "../../../wire/scalar-types.ts";
import { decodeVarint, encodeVarint } from "../../../wire/varint.ts";
import { Writer } from "../../../wire/writer.ts";

export const NOTHING: Uint8Array = new Uint8Array(0);

export function join(...parts: Uint8Array[]): Uint8Array {
  return concatBytes(parts);
}

/** One value under its own tag. A message is given as its bytes. */
export function writeOne({ number, type, group }: FieldInfo, value: ScalarValue): Uint8Array {
  const writer = new Writer();
  if (isCodec(type)) return writer[group ? "group" : "message"](number, value as Uint8Array).finish();
  return writer[scalarOf(type)](number, value as never).finish();
}

export function writeEach(field: FieldInfo, values: ScalarValue[]): Uint8Array {
  return concatBytes(values.map((value) => writeOne(field, value)));
}

export function writeRun({ number, type }: FieldInfo, values: ScalarValue[]): Uint8Array {
  return new Writer().packed(number, scalarOf(type) as PackableType, values as never[]).finish();
}

export function writeEntry(type: MessageType, field: FieldInfo, key: ScalarValue, value: ScalarValue): Uint8Array {
  const [keyField, valueField] = entryTypeOf(type, field).fields;
  return writeLength(field, writeOne(keyField, key), writeOne(valueField, value));
}

export function writeLength({ number }: { number: number }, ...parts: Uint8Array[]): Uint8Array {
  return new Writer().bytes(number, concatBytes(parts)).finish();
}

export function tagOf(field: FieldInfo, wireType: number = wireTypeOfField(field)): Uint8Array {
  return encodeVarint(field.number * 8 + wireType);
}

/** The rest of the bytes, after the tag or length that they start with. */
export function afterVarint(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(decodeVarint(bytes).length);
}

/** Lengthens the varint that the bytes start with to `width` bytes. */
export function padVarint(bytes: Uint8Array, width: number): Uint8Array {
  const { length } = decodeVarint(bytes);
  const digits = Uint8Array.from({ length: width }, (_, index) => (index < length ? bytes[index] : 0) | 0x80);
  digits[width - 1] &= 0x7f;
  return join(digits, bytes.subarray(length));
}

/** Letters that do not repeat in step with a power of two, so that a block in the wrong place shows. */
export function lettersOf(length: number, start = 0): string {
  return Array.from({ length }, (_, index) => String.fromCharCode(97 + ((start + index) % 23))).join("");
}

/** A value of this many bytes, for a string or bytes field. */
export function contentOf(type: FieldInfo["type"], length: number, start = 0): ScalarValue {
  if (type === "string") return lettersOf(length, start);
  return Uint8Array.from({ length }, (_, index) => 255 - ((start + index) % 251));
}

export function hasContent({ type }: FieldInfo): boolean {
  return type === "string" || type === "bytes";
}

export function isList({ label }: FieldInfo): boolean {
  return label === "repeated" || label === "map";
}

function scalarOf(type: FieldInfo["type"]): ScalarType {
  return typeof type === "string" ? type : "int32";
}
