// The plain codec's decoder. Without the lines that test `bug`, it is correct.

import { isUtf8 } from "node:buffer";
import { varintBytes } from "./encode.ts";
import { Reader } from "./reader.ts";
import {
  bitsOf,
  END_GROUP,
  entryFieldsOf,
  floatOf,
  I32,
  isEnum,
  isFloat,
  isMessage,
  isPackable,
  LEN,
  newStruct,
  VARINT,
  wireTypeOf,
  zeroOf,
} from "./struct.ts";

const MAX_DEPTH = 100;

export function decode(type, bytes, bug) {
  const struct = readMessage(new Reader(Buffer.from(bytes), bug), type, newStruct(), 0);
  if (bug !== "required-unchecked") checkRequired(type, struct, bug);
  return struct;
}

function checkRequired(type, struct, bug) {
  for (const field of type.fields) {
    const value = struct.values.get(field.number);
    const isMissing = value === undefined || (bug === "required-nonzero" && value === 0n);
    if (field.label === "required" && isMissing) throw new Error(`${field.name} is missing`);
    if (isMissing || !isMessage(field) || bug === "required-top-only") continue;
    let children = [value];
    if (field.label === "repeated") children = bug === "required-first-item" ? value.slice(0, 1) : value;
    if (field.label === "map") children = [...value.values()].map(([, child]) => child);
    for (const child of children) checkRequired(field.type, child, bug);
  }
}

function readMessage(reader, type, struct, depth, group) {
  const { bug } = reader;
  if (depth > (bug === "depth-two" ? 2 : MAX_DEPTH)) throw new Error("messages are nested too deeply");
  let previous = 0;
  while (reader.left > 0) {
    const start = reader.at;
    if (bug === "zero-terminates" && reader.bytes[start] === 0) return struct;
    if (bug === "last-byte-ignored" && reader.left === 1 && !group) return struct;
    const [number, wireType] = reader.tag();
    if (wireType === END_GROUP) {
      if (number === group || bug === (group ? "group-any-end" : "stray-end-group")) return struct;
      throw new Error("an end tag matches no group");
    }
    let field = type.fields.find((each) => each.number === number);
    if (number < previous && (bug === "order-assumed" || (bug === "order-assumed-nested" && depth > 0)))
      field = undefined;
    if (field && bug === "repeated-contiguous" && field.label === "repeated" && number !== previous)
      struct.values.delete(number);
    previous = number;
    if (field && accepts(field, wireType, bug)) {
      readField(reader, type, struct, field, wireType, depth);
      continue;
    }
    if (field && bug === "wire-type-refused") throw new Error("a field has the wrong wire type");
    if (depth > 0 && bug === "unknown-nested-refused") throw new Error("a field is unknown");
    if (group && bug === "unknown-in-group-refused") throw new Error("a field is unknown");
    reader.skip(number, wireType);
    keepUnknown(struct, reader.bytes.subarray(start, reader.at), depth, bug);
    if (bug === "unknown-stops" || (bug === "unknown-stops-nested" && depth > 0)) return struct;
  }
  if (group && bug !== "group-unclosed") throw new Error("a group has no end");
  return struct;
}

function keepUnknown(struct, bytes, depth, bug) {
  if (bug === "unknown-dropped" || (bug === "unknown-dropped-nested" && depth > 0)) return;
  if (bug === "unknown-last-only") struct.unknown = [];
  if (bug === "unknown-reversed") struct.unknown.unshift(bytes);
  else struct.unknown.push(bytes);
}

function accepts(field, wireType, bug) {
  if (bug === "wire-type-ignored") return true;
  if (field.label === "map") return wireType === LEN;
  if (field.label === "repeated" && isPackable(field)) {
    if (wireType === LEN) return field.packed || bug !== "packed-refused";
    if (field.packed && bug === "unpacked-refused") return false;
  }
  return wireType === wireTypeOf(field);
}

function readField(reader, type, struct, field, wireType, depth) {
  const { bug } = reader;
  if (field.label === "map") return readEntry(reader, struct, field, depth);
  if (field.label === "repeated") return readItems(reader, struct, field, wireType, depth);
  const old = struct.values.get(field.number);
  let value = readValue(reader, field, depth, mergeTarget(field, old, depth, bug));
  if (divertEnum(struct, field, value, bug)) {
    if (bug === "closed-clears") struct.values.delete(field.number);
    return;
  }
  if (old !== undefined && !isMessage(field)) {
    if (bug === "first-wins") return;
    if (bug === "zero-keeps-old" && (value === 0n || value.length === 0)) return;
    if (bug === "scalar-ored" && isPackable(field)) value |= old;
    if (bug === "string-appended" && !isPackable(field)) value = Buffer.concat([old, value]);
    if (bug === "string-stale-tail" && !isPackable(field)) value = Buffer.concat([value, old.subarray(value.length)]);
  }
  if (field.oneof && bug !== "oneof-not-cleared") {
    const rivals = type.fields.filter(({ oneof }) => (bug === "oneofs-share-case" ? oneof : oneof === field.oneof));
    if (bug === "oneof-first-wins" && rivals.some((rival) => rival !== field && struct.values.has(rival.number)))
      return;
    for (const rival of rivals) struct.values.delete(rival.number);
  }
  struct.values.set(field.number, value);
}

/** The struct that a later copy of a message is read into. */
function mergeTarget(field, old, depth, bug) {
  if (!old || !isMessage(field) || bug === "merge-none") return undefined;
  if (bug === "merge-not-oneof" && field.oneof) return undefined;
  if (bug === "merge-not-group" && field.group) return undefined;
  if (bug === "merge-shallow" && depth > 0) return undefined;
  if (bug === "merge-loses-unknown") old.unknown = [];
  for (const { label, number } of field.type.fields) {
    if (label === "repeated" && bug === "merge-replaces-lists") old.values.delete(number);
    if (label === "map" && bug === "merge-replaces-maps") old.values.delete(number);
  }
  return old;
}

function isUnnamed(field, value) {
  return isEnum(field) && !Object.values(field.type.values).includes(Number(value));
}

/** Moves a number that a closed enum does not name to the unknown fields, and says whether it did. */
function divertEnum(struct, field, value, bug) {
  if (!field.type.closed || !isUnnamed(field, value) || bug === "closed-as-open") return false;
  if (bug === "closed-range-check") {
    const numbers = Object.values(field.type.values);
    if (value > Math.min(...numbers) && value < Math.max(...numbers)) return false;
  }
  if (bug !== "closed-dropped")
    struct.unknown.push(Buffer.from([...varintBytes(field.number * 8), ...varintBytes(value)]));
  return true;
}

function readItems(reader, struct, field, wireType, depth) {
  const { bug } = reader;
  const items = struct.values.get(field.number) ?? [];
  struct.values.set(field.number, items);
  if (wireType === LEN && isPackable(field)) {
    const run = new Reader(reader.delimited(), bug);
    if (bug === "packed-replaces") items.length = 0;
    if (bug === "packed-empty-refused" && run.left === 0) throw new Error("a packed field is empty");
    while (run.left > 0) {
      if (bug === "packed-remainder" && wireTypeOf(field) !== VARINT && run.left < (wireTypeOf(field) === I32 ? 4 : 8))
        break;
      const value = readValue(run, field, depth);
      if (bug === "closed-packed-unchecked" || !divertEnum(struct, field, value, bug)) items.push(value);
    }
    return;
  }
  const scratch = newStruct();
  const last = items.at(-1);
  if (last && isMessage(field)) {
    if (bug === "item-not-reset") scratch.values = copyOf(last.values);
    if (bug === "item-unknown-not-reset") scratch.unknown = [...last.unknown];
    if (bug === "item-count-not-reset")
      scratch.values = copyOf([...last.values].filter(([, value]) => Array.isArray(value)));
  }
  const value = readValue(reader, field, depth, scratch);
  if (divertEnum(struct, field, value, bug)) return;
  if (bug === "items-reversed" && isMessage(field)) items.unshift(value);
  else items.push(value);
}

function copyOf(values) {
  return new Map([...values].map(([number, value]) => [number, Array.isArray(value) ? [...value] : value]));
}

function readEntry(reader, struct, field, depth) {
  const { bug } = reader;
  const entries = struct.values.get(field.number) ?? new Map();
  struct.values.set(field.number, entries);
  const fields = entryFieldsOf(field);
  const { values, unknown } = readMessage(new Reader(reader.delimited(), bug), { fields }, newStruct(), depth + 1);
  if (bug === "entry-unknown-refused" && unknown.length > 0) throw new Error("an entry has an unknown field");
  if (bug === "entry-needs-key" && !values.has(1)) return;
  if (bug === "entry-needs-value" && !values.has(2)) return;
  const last = [...entries.values()].at(-1);
  const key = values.get(1) ?? (last && bug === "entry-key-not-reset" ? last[0] : zeroOf(fields[0]));
  const value = values.get(2) ?? (last && bug === "entry-value-not-reset" ? last[1] : zeroOf(fields[1]));
  const id = key.toString();
  if (entries.has(id) && bug === "map-first-wins") return;
  if (entries.has(id) && bug === "map-values-merged" && isMessage(field)) {
    value.values = new Map([...entries.get(id)[1].values, ...value.values]);
  }
  entries.set(id, [key, value]);
}

function readValue(reader, field, depth, target = newStruct()) {
  const { bug } = reader;
  if (field.group) return readMessage(reader, field.type, target, depth + 1, field.number);
  if (isMessage(field)) {
    const inner = new Reader(reader.delimited(), bug);
    try {
      return readMessage(inner, field.type, target, depth + 1);
    } catch (error) {
      if (bug === "nested-error-ignored" || (bug === "item-error-ignored" && field.label === "repeated")) return target;
      throw error;
    }
  }
  const wireType = wireTypeOf(field);
  if (wireType === LEN) return readString(reader, field);
  if (wireType === VARINT) return fromVarint(field, reader.varint(), bug);
  const bits = reader.fixed(wireType === I32 ? 4 : 8);
  if (bug === "double-as-float" && field.type === "double")
    return bitsOf(Math.fround(floatOf(bits, "double")), "double");
  if (bug === "denormal-flushed" && isFloat(field) && bits < (wireType === I32 ? 2n ** 23n : 2n ** 52n)) return 0n;
  if (bug === "fixed-big-endian") {
    return BigInt(`0x${reader.bytes.toString("hex", reader.at - (wireType === I32 ? 4 : 8), reader.at)}`);
  }
  return field.type.startsWith("s") && bug !== "sfixed-unsigned"
    ? BigInt.asIntN(wireType === I32 ? 32 : 64, bits)
    : bits;
}

function readString(reader, field) {
  const { bug } = reader;
  const bytes = reader.delimited();
  if (bug === `${field.type}-ends-at-nul` && bytes.includes(0)) return bytes.subarray(0, bytes.indexOf(0));
  const isChecked = field.type === "string" ? !field.lenientUtf8 && bug !== "utf8-unchecked" : bug === "bytes-checked";
  if (isChecked && !isUtf8(bytes)) throw new Error("invalid UTF-8");
  if (field.type !== "string") return bytes;
  if (bug === "utf8-three-bytes" && bytes.some((byte) => byte >= 0xf0)) throw new Error("invalid UTF-8");
  return bug === "bom-stripped" && bytes.toString("hex", 0, 3) === "efbbbf" ? bytes.subarray(3) : bytes;
}

function fromVarint(field, raw, bug) {
  const { type } = field;
  if (isEnum(field)) {
    if (bug === "enum-uint8") return raw & 255n;
    const number = BigInt.asIntN(32, raw);
    return bug === "open-enum-zeroed" && !type.closed && isUnnamed(field, number) ? 0n : number;
  }
  if (type === "bool") {
    if (bug === "bool-equals-one") return BigInt(raw === 1n);
    if (bug === "bool-low-byte") return BigInt((raw & 255n) !== 0n);
    return BigInt((bug === "bool-low-word" ? BigInt.asUintN(32, raw) : raw) !== 0n);
  }
  const width = type.endsWith("32") ? 32 : 64;
  if (bug === "uint32-overflow-refused" && type === "uint32" && raw >= 2n ** 32n)
    throw new Error("a number is too large");
  if (bug === "int32-not-narrowed" && type === "int32") return BigInt.asIntN(64, raw);
  const bits = BigInt.asUintN(width, raw);
  if (type.startsWith("sint") && bug !== "zigzag-missing") {
    return ((bug === "zigzag-signed-shift" ? BigInt.asIntN(width, bits) : bits) >> 1n) ^ -(bits & 1n);
  }
  return type.startsWith("uint") && bug !== "uint-signed" ? bits : BigInt.asIntN(width, bits);
}
