// The plain codec's encoder. It lists what to write, adds up sizes, and then writes, so a wrong size is a wrong length.

import {
  END_GROUP,
  entryFieldsOf,
  floatOf,
  I32,
  isEnum,
  isFloat,
  isMessage,
  isPackable,
  LEN,
  VARINT,
  wireTypeOf,
} from "./struct.ts";

export function encode(type, struct, bug) {
  const parts = messageParts(type, struct, bug, 0);
  return Buffer.concat(parts.map(({ bytes }) => Buffer.from(bytes))).subarray(0, sizeOf(parts));
}

export function varintBytes(value) {
  const bytes = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

const part = (bytes, size = bytes.length) => ({ bytes, size });
const sizeOf = (parts) => parts.reduce((sum, { size }) => sum + size, 0);

function varint(value, bug) {
  const bytes = varintBytes(value);
  if (bug === "write-128" && value === 128n) return part([128]);
  if (bug === "size-three-bytes" && bytes.length === 3) return part(bytes, 2);
  if (bug === "size-negative-five" && value < 0n) return part(bytes, 5);
  if (bug === "size-max-nine") return part(bytes, Math.min(bytes.length, 9));
  if (bug === "size-of-zero" && value === 0n) return part(bytes, 0);
  const boundary = {
    "size-at-128": 2n ** 7n,
    "size-at-16384": 2n ** 14n,
    "size-at-2^21": 2n ** 21n,
    "size-at-2^28": 2n ** 28n,
  }[bug];
  return part(bytes, value === boundary ? bytes.length - 1 : bytes.length);
}

function tag(number, wireType, bug) {
  const value = number * 8 + wireType;
  const bytes = varintBytes(bug === "write-tag-uint16" ? value % 2 ** 16 : value);
  return part(bytes, bug === "size-tag-one-byte" ? 1 : bytes.length);
}

function delimited(field, parts, bug, size = sizeOf(parts)) {
  const length = varintBytes(size);
  if (isMessage(field)) {
    if (bug === "message-length-one-byte") length.splice(0, 10, size % 256);
    if (bug === "message-length-two-bytes" && length.length > 2) length.splice(1, 10, length[1] & 127);
  }
  const isShort = (bug === "size-length-at-128" && size === 128) || (bug === "size-length-at-16384" && size === 16384);
  return [tag(field.number, LEN, bug), part(length, length.length - Number(isShort)), ...parts];
}

function messageParts(type, struct, bug, depth) {
  const fields = type.fields.map((field) => fieldParts(field, struct.values.get(field.number), bug, depth));
  const written = fields.filter((parts) => parts.length > 0);
  if (bug === "nested-first-field" && depth > 0) written.splice(1);
  const unknown = struct.unknown.map((bytes) =>
    part(bytes, bug === "size-without-unknown" && depth > 0 ? 0 : bytes.length),
  );
  return [...written.flat(), ...unknown];
}

function fieldParts(field, value, bug, depth) {
  if (value === undefined) {
    const isWritten = bug === "default-written" && field.default !== undefined && isPackable(field) && !isFloat(field);
    return isWritten ? valueParts(field, BigInt(field.default), bug, depth) : [];
  }
  if (field.label === "repeated") return listParts(field, value, bug, depth);
  if (field.label !== "map") return isOmitted(field, value, bug) ? [] : valueParts(field, value, bug, depth);
  const fields = entryFieldsOf(field);
  const entries = [...value.values()].filter(([, each]) => bug !== "entry-zero-omitted" || !isZero(each));
  return entries.flatMap((entry) =>
    delimited(
      field,
      fields.flatMap((each, index) => valueParts(each, entry[index], bug, depth)),
      bug,
    ),
  );
}

const isZero = (value) => value === 0n || value.length === 0;

function isOmitted(field, value, bug) {
  if (isMessage(field)) return bug === "empty-message-omitted" && value.values.size + value.unknown.length === 0;
  if (field.oneof) return bug === "oneof-zero-omitted" && isZero(value);
  if (field.label !== "implicit") {
    if (bug === "default-omitted" && field.default !== undefined) return String(value) === String(field.default);
    return bug === `${field.label}-zero-omitted` && isZero(value);
  }
  if (isFloat(field) && bug === "minus-zero-omitted") return floatOf(value, field.type) === 0;
  if (isFloat(field) && bug === "nan-omitted")
    return !floatOf(value, field.type) && value !== 2n ** (field.type === "float" ? 31n : 63n);
  if (isPackable(field) && bug === "zero-test-low-word") return BigInt.asUintN(32, value) === 0n;
  if (field.type === "bytes" && bug === "zero-test-first-byte") return !value[0];
  return isZero(value);
}

function listParts(field, list, bug, depth) {
  let items = list;
  if (bug === "count-uint8") items = list.slice(0, list.length % 256);
  if (bug === "items-all-first" && isMessage(field)) items = list.map(() => list[0]);
  if (bug === "items-zero-omitted") items = list.filter((item) => !isZero(item));
  if (bug === "items-empty-omitted" && isMessage(field)) items = list.filter((item) => item.values.size > 0);
  if (items.length === 0) return [];
  if (field.packed ? bug !== "never-packed" : bug === "always-packed" && isPackable(field)) {
    const parts = items.map((item) => numberPart(field, item, bug));
    if (bug === "packed-size-count") return delimited(field, parts, bug, parts.length);
    if (bug === "packed-size-first") return delimited(field, parts, bug, parts.length * parts[0].size);
    return delimited(field, parts, bug);
  }
  if (bug === "size-cached" && isMessage(field) && !field.group) {
    const bodies = items.map((item) => messageParts(field.type, item, bug, depth + 1));
    return bodies.flatMap((body) => delimited(field, body, bug, sizeOf(bodies[0])));
  }
  return items.flatMap((item) => valueParts(field, item, bug, depth));
}

function valueParts(field, value, bug, depth) {
  if (isPackable(field)) return [tag(field.number, wireTypeOf(field), bug), numberPart(field, value, bug)];
  if (!isMessage(field)) {
    const isCounted = bug === "size-in-characters" && field.type === "string" && depth > 0;
    return delimited(field, [part(value, isCounted ? value.toString().length : value.length)], bug);
  }
  const body = messageParts(field.type, value, bug, depth + 1);
  if (!field.group) return delimited(field, body, bug);
  const end = tag(field.number, END_GROUP, bug);
  return [
    tag(field.number, wireTypeOf(field), bug),
    ...body,
    bug === "size-without-end-tag" ? part(end.bytes, 0) : end,
  ];
}

function numberPart(field, value, bug) {
  const { type } = field;
  if (wireTypeOf(field) !== VARINT) {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt.asUintN(64, value));
    return part(bytes.subarray(0, wireTypeOf(field) === I32 ? 4 : 8));
  }
  if (isEnum(field)) return varint(bug === "enum-five-bytes" ? BigInt.asUintN(32, value) : value, bug);
  if (type === "int32" && bug === "int32-five-bytes") return varint(BigInt.asUintN(32, value), bug);
  if (!type.startsWith("sint") || bug === "zigzag-missing") return varint(value, bug);
  const zigzag = (value << 1n) ^ (value >> (bug === "zigzag-shift-31" ? 31n : 63n));
  return part(varintBytes(zigzag), varint(bug === "size-before-zigzag" ? value : zigzag, bug).size);
}
