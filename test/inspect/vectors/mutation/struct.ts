// How the plain codec holds a message. Numbers are bigints, floats are their bits, and strings are their bytes.

export const [VARINT, I64, LEN, START_GROUP, END_GROUP, I32] = [0, 1, 2, 3, 4, 5];

export const newStruct = () => ({ values: new Map(), unknown: [] });
export const isMessage = (field) => field.type.fields !== undefined;
export const isEnum = (field) => field.type.values !== undefined;
export const isFloat = ({ type }) => type === "float" || type === "double";

export function wireTypeOf(field) {
  if (field.group) return START_GROUP;
  if (isEnum(field)) return VARINT;
  if (isMessage(field) || field.type === "string" || field.type === "bytes") return LEN;
  if (field.type === "float" || field.type.endsWith("fixed32")) return I32;
  return field.type === "double" || field.type.endsWith("fixed64") ? I64 : VARINT;
}

export const isPackable = (field) => [VARINT, I32, I64].includes(wireTypeOf(field));

export function zeroOf(field) {
  if (isMessage(field)) return newStruct();
  if (field.type.closed) return BigInt(Object.values(field.type.values)[0]);
  return isPackable(field) ? 0n : Buffer.alloc(0);
}

/** The key field and the value field of a map's entries. */
export function entryFieldsOf({ keyType, type, lenientUtf8 }) {
  return [
    { number: 1, label: "optional", type: keyType, lenientUtf8 },
    { number: 2, label: "optional", type, lenientUtf8 },
  ];
}

export function bitsOf(number, type) {
  const bytes = Buffer.alloc(8);
  if (type === "float") bytes.writeFloatLE(number);
  else bytes.writeDoubleLE(number);
  return bytes.readBigUInt64LE();
}

export function floatOf(bits, type) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(bits);
  return type === "float" ? bytes.readFloatLE() : bytes.readDoubleLE();
}
