// A message is a run of fields, and a field is a tag and then a value.
// The tag is one varint: the field's number, shifted left over three bits that say how the value ends.
//
//   08 96 01      08 is 00001 000: field 1, VARINT. Then 150.
//   12 02 68 69   12 is 00010 010: field 2, LEN. Then a length of 2, and "hi".

/** Seven bits in each byte, lowest first. The top bit says that another byte follows. */
export const VARINT = 0;
/** Eight bytes, lowest first. */
export const I64 = 1;
/** A varint length, then that many bytes: a string, bytes, a message or a packed run. */
export const LEN = 2;
/** Opens a group: fields follow, up to the end tag with the same number. */
export const SGROUP = 3;
/** Closes a group. */
export const EGROUP = 4;
/** Four bytes, lowest first. */
export const I32 = 5;

/** The six ways for a value to lie on the wire, as `Reader.wireType` and `readFields` give them. */
export const WireType = { VARINT: 0, I64: 1, LEN: 2, SGROUP: 3, EGROUP: 4, I32: 5 } as const;
export type WireType = (typeof WireType)[keyof typeof WireType];

export const WIRE_TYPE_NAMES = ["VARINT", "I64", "LEN", "SGROUP", "EGROUP", "I32"] as const;

/** A tag has 32 bits, and the wire type takes three. */
export const MAX_FIELD_NUMBER = 536_870_911;
export const MAX_DEPTH = 100;
export const MAX_MESSAGE_BYTES = 16_777_216;

export interface DepthOptions {
  /** How many messages and groups may lie inside one another. 100 by default. */
  maxDepth?: number;
}

export function isFieldNumber(number: number): boolean {
  return (number & MAX_FIELD_NUMBER) === number && number !== 0;
}
