// The bytes that vectors are made of. They come from a Writer and not from the codec, so that they can also be what
// no encoder would write.

import { concatBytes } from "../../bytes/view.ts";
import { entryTypeOf, isCodec, type MessageType, requiredFieldsOf, traitsOf } from "../../codec/reflect.ts";
import type { FieldInfo } from "../../codec/types.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import type { PackableType, ScalarType, ScalarValue } from "../../wire/scalar-types.ts";
import { Writer } from "../../wire/writer.ts";
import { writeSetItem } from "../encode-field.ts";
import { boundariesOf } from "./boundaries.ts";

/** Required fields can multiply at each level, so that a small schema has no small message. */
const MAX_LEAST_BYTES = 65_536;

/** One value under its own tag. A message is given as its bytes. */
export function writeOne({ number, type, group }: FieldInfo, value: ScalarValue): Uint8Array {
  const writer = new Writer();
  if (isCodec(type)) return writer[group ? "group" : "message"](number, value as Uint8Array).finish();
  return writer[scalarOf(type)](number, value as never).finish();
}

export function writeRun({ number, type }: FieldInfo, values: ScalarValue[]): Uint8Array {
  return new Writer().packed(number, scalarOf(type) as PackableType, values as never[]).finish();
}

export function writeEntry(type: MessageType, field: FieldInfo, key: ScalarValue, value: ScalarValue): Uint8Array {
  const [keyField, valueField] = entryTypeOf(type, field).fields;
  return writeLength(field, writeOne(keyField, key), writeOne(valueField, value));
}

export function writeLength({ number }: FieldInfo, ...parts: Uint8Array[]): Uint8Array {
  return new Writer().bytes(number, concatBytes(parts)).finish();
}

/** The field with just this value, as an encoder writes it. In a map, the value gets an ordinary key. */
export function writeField(type: MessageType, field: FieldInfo, value: ScalarValue): Uint8Array {
  if (field.keyType) return writeEntry(type, field, boundariesOf(field.keyType)[1][1], value);
  if (traitsOf(type).messageSet) return writeSetItem(field.number, value as Uint8Array);
  return field.packed ? writeRun(field, [value]) : writeOne(field, value);
}

function scalarOf(type: FieldInfo["type"]): ScalarType {
  return typeof type === "string" ? type : "int32";
}

/** Fills in required fields, which every valid vector of a type must have. */
export class Samples {
  private readonly least = new Map<MessageType["fields"], Uint8Array | undefined>();

  /** An ordinary value for the field, or undefined if its type has no valid message. */
  valueOf({ type }: FieldInfo, depth = 0): ScalarValue | undefined {
    if (isCodec(type)) return this.leastOf(type, depth + 1);
    const [zero, ordinary = zero] = boundariesOf(type);
    return ordinary?.[1];
  }

  /** A message with only its required fields. There is none if they form a loop, or are too many. */
  leastOf(type: MessageType, depth = 0): Uint8Array | undefined {
    if (this.least.has(type.fields) || depth > MAX_DEPTH) return this.least.get(type.fields);
    this.least.set(type.fields, undefined);
    if (requiredFieldsOf(type.fields).some((field) => this.valueOf(field, depth) === undefined)) return undefined;
    const bytes = this.write(type, requiredFieldsOf(type.fields));
    if (bytes.length <= MAX_LEAST_BYTES) this.least.set(type.fields, bytes);
    return this.least.get(type.fields);
  }

  /** These fields, each with an ordinary value. */
  write(type: MessageType, fields: readonly FieldInfo[]): Uint8Array {
    return concatBytes(fields.map((field) => writeField(type, field, this.valueOf(field) as ScalarValue)));
  }

  /** The bytes of one field, in their place among the other required fields. */
  complete(type: MessageType, { number }: FieldInfo, bytes: Uint8Array): Uint8Array {
    const required = requiredFieldsOf(type.fields);
    const before = required.filter((field) => field.number < number);
    const after = required.filter((field) => field.number > number);
    return concatBytes([this.write(type, before), bytes, this.write(type, after)]);
  }
}
