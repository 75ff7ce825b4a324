import { type ByteInput, toBytes } from "../bytes/view.ts";
import { within } from "./error.ts";
import { type DepthOptions, I32, I64, LEN, MAX_DEPTH, SGROUP, type VARINT } from "./format.ts";
import { type Input, tooDeep } from "./input.ts";
import { nextTag } from "./read-tag.ts";
import { readBytes, readScalar } from "./read-value.ts";
import { Kind } from "./scalars.ts";

interface Placed<Type, Value> {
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

/** A field as it lies on the wire. Numbers are unsigned, bytes are a view of the input, and a group is its fields. */
export type WireField =
  | Placed<typeof VARINT | typeof I64, bigint>
  | Placed<typeof I32, number>
  | Placed<typeof LEN, Uint8Array>
  | Placed<typeof SGROUP, WireField[]>;

/**
 * Every field in wire order. The offsets cover each byte of the input, so even a padded varint can be found again.
 * @example readFields(fromHex("089601")) // [{ number: 1, wireType: 0, value: 150n, start: 0, end: 3, ... }]
 */
export function readFields(bytes: ByteInput, { maxDepth = MAX_DEPTH }: DepthOptions = {}): WireField[] {
  const source = toBytes(bytes);
  return listFields({ source, offset: 0, end: source.length }, 0, 0, maxDepth);
}

function listFields(input: Input, group: number, depth: number, maxDepth: number): WireField[] {
  if (depth > maxDepth) throw tooDeep(maxDepth, input.offset);
  const fields: WireField[] = [];
  for (;;) {
    const start = input.offset;
    const tag = nextTag(input, group);
    if (tag === 0) return fields;
    try {
      fields.push(readField(input, tag, start, depth, maxDepth));
    } catch (error) {
      throw within(tag >>> 3, error);
    }
  }
}

function readField(input: Input, tag: number, start: number, depth: number, maxDepth: number): WireField {
  const number = tag >>> 3;
  const wireType = tag & 7;
  const tagEnd = input.offset;
  const place = (value: unknown, valueStart = tagEnd, valueEnd = input.offset): WireField =>
    ({ number, wireType, value, start, tagEnd, valueStart, valueEnd, end: input.offset }) as WireField;

  if (wireType === LEN) {
    const bytes = readBytes(input);
    return place(bytes, input.offset - bytes.length);
  }
  if (wireType === SGROUP) {
    const fields = listFields(input, number, depth + 1, maxDepth);
    return place(fields, tagEnd, fields.at(-1)?.end ?? tagEnd);
  }
  return place(readScalar(input, wireType === I32 ? Kind.Fixed32 : wireType === I64 ? Kind.Fixed64 : Kind.Uint64));
}
