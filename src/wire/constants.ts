// The constants of tag.ts. The build replaces a constant's name with its value only if no import or object comes before
// the constant. So they have a file of their own.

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

/** 2^29 - 1: a tag has 32 bits, and the wire type takes three. */
export const MAX_FIELD_NUMBER = 536_870_911;

/** No field has the number 0, so this value can stand for "no more fields". */
export const NO_TAG = 0;

/** The six wire types, as returned by `Reader.wireType` and `readFields`. */
export const WireType = { VARINT, I64, LEN, SGROUP, EGROUP, I32 } as const;
export type WireType = (typeof WireType)[keyof typeof WireType];

export const WIRE_TYPE_NAMES = ["VARINT", "I64", "LEN", "SGROUP", "EGROUP", "I32"] as const;
