import type { Limit } from "../../support/error.ts";
import type { WireErrorCode } from "../../wire/error.ts";
import type { WIRE_TYPE_NAMES } from "../../wire/tag.ts";

/**
 * A field's value, in a form that JSON can hold. Integers beyond 2^53, floats that JSON lacks and bytes (as hex) are
 * strings.
 */
export type ExplainedValue = string | number | boolean | (string | number | boolean)[];

/** One field of an `Explanation`: where its bytes are, and what they mean. */
export interface ExplainedField {
  /** The field numbers that lead here, such as "5.3.1". */
  path: string;
  number: number;
  wireType: (typeof WIRE_TYPE_NAMES)[number];
  /** Where the tag starts. */
  offset: number;
  /** All of the field's bytes, tag included. */
  size: number;
  /** The length that a LEN field claims. */
  length?: number;
  /** The field's own bytes. A message or group has no `value`, as its fields have those bytes. */
  hex: { tag: string; length?: string; value?: string; endTag?: string };
  /** The field's name, if there is a codec. */
  name?: string;
  /** Its type, such as "int64", "packed int64", "message", "group", or a message's or enum's name. */
  type: string;
  value?: ExplainedValue;
  /** If the type is a guess, the other likely types, best first. A long value is shortened. */
  alternatives: { type: string; value?: ExplainedValue }[];
  /** What else is worth knowing, such as an enum's name or a padded varint. */
  notes: string[];
  fields?: ExplainedField[];
}

export interface LazyField extends Omit<ExplainedField, "fields"> {
  fields?: Iterable<LazyField>;
}

/** How much of each field is worked out. A view that shows only the start of a long value asks for no more. */
export interface Detail {
  /** If false, `hex.value` and the `value` of a bytes field are empty. */
  hasHex: boolean;
  /** `value` has at most this many bytes of a string, and this many items of a packed run. */
  textBytes: number;
  items: number;
  /** There are at most this many alternatives, each with at most this many items of a packed run. */
  alternatives: number;
  alternativeItems: number;
}

/** What some bytes mean. It is plain data, which `JSON.stringify` and `JSON.parse` keep unchanged. */
export interface Explanation<Fields = ExplainedField[]> {
  size: number;
  /** The codec's name. */
  type?: string;
  /** All that could be read, in wire order. */
  fields: Fields;
  /** Why reading stopped before the end. */
  error?: { code: WireErrorCode; message: string; offset: number; path: string; limit?: Limit };
}
