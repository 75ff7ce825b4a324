// Random values for any codec.
import fc from "fast-check";

const integer = (bits, signed) =>
  fc
    .bigInt(signed ? -(1n << BigInt(bits - 1)) : 0n, (1n << BigInt(signed ? bits - 1 : bits)) - 1n)
    .map((value) => (bits === 64 ? value : Number(value)));

function valuesOfType(type, depth) {
  if (type.fields) return valuesOf(type, depth - 1);
  if (type.values) return fc.constantFrom(...Object.values(type.values));
  if (type === "float")
    return fc.oneof(
      fc.float(),
      fc.integer().map((count) => Math.fround(count / 512)),
    );
  if (type === "double")
    return fc.oneof(
      fc.double(),
      fc.integer().map((count) => count / 1000),
    );
  if (type === "string") return fc.string({ unit: "binary", maxLength: 4 });
  if (type === "bytes") return fc.uint8Array({ maxLength: 4 });
  return type === "bool" ? fc.boolean() : integer(type.endsWith("64") ? 64 : 32, /^[is]/.test(type));
}

function entriesOf({ key, oneof, label, type, keyType }, depth) {
  const item = valuesOfType(type, depth);
  if (oneof) return item.map((value) => [oneof, { case: key, value }]);
  const entries =
    keyType && fc.array(fc.tuple(valuesOfType(keyType, 0), item), { maxLength: 3 }).map((list) => new Map(list));
  return (entries ?? (label === "repeated" ? fc.array(item, { maxLength: 3 }) : item)).map((value) => [key, value]);
}

/** Well-known types are left out, as most of their values have no JSON form. */
export function valuesOf(type, depth = 2) {
  const fields = type.fields.filter(
    (field) => !field.type.name?.startsWith("google.") && (depth > 0 || !field.type.fields),
  );
  if (fields.length === 0) return fc.constant({});
  const entry = fc.constantFrom(...fields).chain((field) => entriesOf(field, depth));
  return fc.array(entry, { maxLength: 8 }).map(Object.fromEntries);
}
