import { type ByteInput, toBytes } from "../bytes/view.ts";
import { within } from "../support/error.ts";
import { guardStack } from "../support/stack.ts";
import { WireError } from "./error.ts";
import type { Input } from "./input.ts";
import { readBytes } from "./length.ts";
import { likelyCause } from "./likely-cause.ts";
import { type DepthOptions, maxDepthOf, tooDeep } from "./limits.ts";
import { Kind } from "./scalar-types.ts";
import { readScalar } from "./scalars.ts";
import { fieldNumberOf, I32, I64, LEN, NO_TAG, nextTag, SGROUP, type VARINT, wireTypeOf } from "./tag.ts";

/** One field with the offsets of its parts. */
export interface PlacedField<Type, Value> {
  number: number;
  wireType: Type;
  value: Value;
  /** Where the tag starts. */
  start: number;
  /** Where the tag ends, and the length starts if there is one. */
  tagEnd: number;
  /** Where the value starts, after any length. */
  valueStart: number;
  /** Where the value ends, before a group's end tag. */
  valueEnd: number;
  /** Where the next field starts. */
  end: number;
}

/** A field read without a schema. Its value is an unsigned integer, a view of the input, or the fields of a group. */
export type WireField =
  | PlacedField<typeof VARINT | typeof I64, bigint>
  | PlacedField<typeof I32, number>
  | PlacedField<typeof LEN, Uint8Array>
  | PlacedField<typeof SGROUP, WireField[]>;

/**
 * Returns all the fields of a message in the order of the bytes. Their offsets cover every byte of the input, so the
 * exact encoding can be recovered, even of a padded varint.
 * @example readFields(fromHex("089601")) // [{ number: 1, wireType: 0, value: 150n, start: 0, end: 3, ... }]
 */
export function readFields(bytes: ByteInput, options?: DepthOptions): WireField[] {
  const source = toBytes(bytes);
  const input = { source, offset: 0, end: source.length, likelyCause };
  return guardStack(WireError, () => listFields(input, 0, 0, maxDepthOf(options)));
}

/** Reads the fields of a message, for which `group` is 0, or of the group with that field number. */
export function listFields(input: Input, group: number, depth: number, maxDepth: number): WireField[] {
  if (depth > maxDepth) throw tooDeep(maxDepth, input.offset);
  const fields: WireField[] = [];
  for (;;) {
    const start = input.offset;
    const tag = nextTag(input, group);
    if (tag === NO_TAG) return fields;
    try {
      fields.push(readField(input, tag, start, depth, maxDepth));
    } catch (error) {
      throw within(fieldNumberOf(tag), error);
    }
  }
}

function readField(input: Input, tag: number, start: number, depth: number, maxDepth: number): WireField {
  const number = fieldNumberOf(tag);
  const wireType = wireTypeOf(tag);
  const tagEnd = input.offset;
  const fieldWith = (value: unknown, valueStart = tagEnd, valueEnd = input.offset): WireField =>
    ({ number, wireType, value, start, tagEnd, valueStart, valueEnd, end: input.offset }) as WireField;

  if (wireType === LEN) {
    const bytes = readBytes(input);
    return fieldWith(bytes, input.offset - bytes.length);
  }
  if (wireType === SGROUP) {
    const fields = listFields(input, number, depth + 1, maxDepth);
    return fieldWith(fields, tagEnd, fields.at(-1)?.end ?? tagEnd);
  }
  if (wireType === I32) return fieldWith(readScalar(input, Kind.Fixed32));
  return fieldWith(readScalar(input, wireType === I64 ? Kind.Fixed64 : Kind.Uint64));
}
