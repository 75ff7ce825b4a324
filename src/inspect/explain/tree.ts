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
  /** From the codec. */
  name?: string;
  /** The reading: a scalar type, "packed " and one, "message", "group", or the name of a message or enum. */
  type: string;
  value?: ExplainedValue;
  /** The runners-up of a guess, best first. A long value is cut to its start. */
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
  /** The bytes of a string, and the items of a packed run, that `value` has. */
  textBytes: number;
  items: number;
  /** How many alternatives there are at most, and the items of a packed run in each. */
  alternatives: number;
  alternativeItems: number;
}

/** What some bytes mean, as a tree that passes through JSON unchanged. */
export interface Explanation<Fields = ExplainedField[]> {
  size: number;
  /** The codec's name. */
  type?: string;
  /** All that could be read, in wire order. */
  fields: Fields;
  /** Why reading stopped before the end. */
  error?: { code: WireErrorCode; message: string; offset: number; path: string; limit?: Limit };
}
