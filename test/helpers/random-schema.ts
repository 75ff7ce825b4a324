// Random .proto files that protoc accepts, and random values of their messages.
import { parseProto } from "barewire/schema";
import fc from "fast-check";

export const SYNTAXES = ["proto2", "proto3", "2023", "2024"];

const KEY_TYPES = "int32 int64 uint32 uint64 sint32 sint64 fixed32 fixed64 sfixed32 sfixed64 bool string".split(" ");
const SCALARS = [...KEY_TYPES, "float", "double", "bytes"];
/** Mostly one-byte tags, then both sides of each boundary in a tag's size. */
const NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 2047, 2048, 262_144, 536_870_911];
const DEFAULTS = { bool: "true", string: '"a\\"\\n\\303\\251"', bytes: '"\\000\\377"', float: "-inf", double: "1.5" };

/**
 * `{ syntax, text, schema, type }`, where `type` is the message `random.M0`. It and up to two more messages refer to
 * each other and to two enums. Required fields never form a loop, so every type has complete values.
 * @example fc.property(randomSchema(["proto2"]), ({ text, type }) => {})
 */
export function randomSchema(syntaxes = SYNTAXES) {
  // The file is a function of a list of choices. They shrink towards zero, which is always the simplest choice.
  const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 300, maxLength: 300 });
  return fc.tuple(fc.constantFrom(...syntaxes), choices).map(([syntax, list]) => {
    const text = writeFile(syntax, list);
    const schema = parseProto(text);
    return { syntax, text, schema, type: schema.message("random.M0"), [fc.toStringMethod]: () => text };
  });
}

/** A random schema as above, with `values`: this many values of its `type`. */
export function randomSchemaWithValues(count = 1, syntaxes = SYNTAXES) {
  return randomSchema(syntaxes).chain((random) =>
    fc.array(valuesOf(random.type), { minLength: count, maxLength: count }).map((values) => ({
      ...random,
      values,
      [fc.toStringMethod]: () => `${random.text}\n${fc.stringify(values)}`,
    })),
  );
}

function writeFile(syntax, choices) {
  let used = 0;
  const below = (limit) => choices[used++ % choices.length] % limit;
  const pick = (list) => list[below(list.length)];
  const oneIn = (count) => below(count) === count - 1;
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const [isProto2, isProto3, isEdition] = [syntax === "proto2", syntax === "proto3", !syntax.startsWith("proto")];
  const messageCount = 1 + below(3);
  const enums = times(2, (index) => ({ name: `E${index}`, closed: isProto2 || (isEdition && oneIn(2)) }));
  let names = 0;

  function enumText({ name, closed }) {
    const numbers = [closed ? below(2) : 0, 2, -1, 300].slice(0, 2 + below(3));
    const hasAlias = oneIn(5);
    const lines = [...numbers, ...(hasAlias ? [2] : [])].map((number, index) => `${name}_V${index} = ${number};`);
    if (hasAlias) lines.unshift("option allow_alias = true;");
    if (closed && isEdition) lines.unshift("option features.enum_type = CLOSED;");
    return block(`enum ${name}`, lines);
  }

  /** `place` is "message", "oneof" or "extend". `owner` is the index of the top-level message. */
  function fieldText(number, place, owner, mayBeGroup = true) {
    const id = names++;
    const name = pick([`f${id}`, `my_field${id}`]);
    const kind = pick(["scalar", "scalar", "scalar", "enum", "enum", "message", "message", "group"]);
    const isMessage = kind === "message" || kind === "group";
    const [target, enumType] = [below(messageCount), pick(enums)];
    const type = { scalar: pick(SCALARS), enum: enumType.name }[kind] ?? `M${target}`;
    const labels = {
      message: ["optional", "optional", "implicit", "implicit", "repeated", "repeated", "map", "required"],
      oneof: ["optional"],
      extend: ["optional", "repeated"],
    };
    let label = pick(labels[place]);
    const isClosed = kind === "enum" && enumType.closed;
    if (label === "required" && (isProto3 || (isMessage && target <= owner))) label = "optional";
    if (label === "implicit" && (isProto2 || isMessage || isClosed)) label = "optional";
    // The enum of a map's values must start at zero, which a closed one may not.
    if (label === "map" && isClosed) return mapOfClosedEnum(name, number, id);
    if (label === "map") return `map<${pick(KEY_TYPES)}, ${type}> ${name} = ${number};`;

    const isWritten = label === "repeated" || (!isEdition && place !== "oneof" && label !== "implicit");
    const prefix = isWritten ? `${label} ` : "";
    if (kind === "group" && isProto2 && mayBeGroup) {
      const fields = times(below(3), (index) => fieldText(index + 1, "message", messageCount, false));
      return block(`${prefix}group Group${id} = ${number}`, fields);
    }
    const options = [];
    if (isEdition && label === "implicit") options.push("features.field_presence = IMPLICIT");
    if (isEdition && label === "required") options.push("features.field_presence = LEGACY_REQUIRED");
    if (isEdition && kind === "group") options.push("features.message_encoding = DELIMITED");
    if (label === "repeated" && !isMessage && type !== "string" && type !== "bytes" && oneIn(2)) {
      options.push(isEdition ? "features.repeated_field_encoding = EXPANDED" : `packed = ${isProto2}`);
    }
    if (label === "optional" && !isProto3 && !isMessage && oneIn(4)) {
      options.push(`default = ${kind === "enum" ? `${type}_V1` : (DEFAULTS[type] ?? 7)}`);
    }
    if (place !== "extend" && oneIn(8)) options.push(`json_name = "json ${id}"`);
    return `${prefix}${type} ${name} = ${number}${options.length > 0 ? ` [${options.join(", ")}]` : ""};`;
  }

  const mapEnums = [];
  function mapOfClosedEnum(name, number, id) {
    const closing = isEdition ? ["option features.enum_type = CLOSED;"] : [];
    mapEnums.push(block(`enum Value${id}`, [...closing, `VALUE${id}_A = 0;`, `VALUE${id}_B = 2;`]));
    return `map<${pick(KEY_TYPES)}, Value${id}> ${name} = ${number};`;
  }

  function messageText(index) {
    const free = [...NUMBERS];
    const takeNumber = () => free.splice(below(free.length), 1)[0];
    const lines = times(1 + below(6), () => {
      if (!oneIn(5)) return fieldText(takeNumber(), "message", index);
      const members = times(1 + below(3), () => fieldText(takeNumber(), "oneof", index));
      return block(`oneof choice${names++}`, members);
    });
    if (oneIn(5)) lines.push("reserved 50 to 59;", isEdition ? "reserved gone;" : 'reserved "gone";');
    if (isProto3 || !oneIn(2)) return block(`message M${index}`, lines);
    const extensions = times(1 + below(2), (offset) => fieldText(100 + offset, "extend", index));
    const message = block(`message M${index}`, [...lines, "extensions 100 to 199;"]);
    return `${message}\n${block(`extend M${index}`, extensions)}`;
  }

  const header = [isEdition ? `edition = "${syntax}";` : `syntax = "${syntax}";`, "package random;"];
  const declarations = [...enums.map(enumText), ...times(messageCount, messageText)];
  return `${[...header, ...declarations, ...mapEnums].join("\n")}\n`;
}

function block(head, lines) {
  const body = lines.flatMap((line) => line.split("\n")).map((line) => `  ${line}\n`);
  return `${head} {\n${body.join("")}}`;
}

const integer = (bits, signed) =>
  fc
    .bigInt(signed ? -(1n << BigInt(bits - 1)) : 0n, (1n << BigInt(signed ? bits - 1 : bits)) - 1n)
    .map((value) => (bits === 64 ? value : Number(value)));

/** Random values of a scalar type, an enum or a message: one item of a field whose `type` this is. */
export function valuesOfType(type, depth = 1) {
  if (type.fields) return valuesOf(type, depth - 1);
  if (type.values) return fc.constantFrom(...Object.values(type.values));
  if (type === "float") {
    return fc.oneof(
      fc.float(),
      fc.integer().map((count) => Math.fround(count / 512)),
    );
  }
  if (type === "double") {
    return fc.oneof(
      fc.double(),
      fc.integer().map((count) => count / 1000),
    );
  }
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

/**
 * Random values that any codec can encode, with every required field. Well-known types are left out, as most of their
 * values have no JSON form.
 */
export function valuesOf(type, depth = 2) {
  const required = type.fields.filter(({ label }) => label === "required").map((field) => entriesOf(field, depth));
  const fields = type.fields.filter(
    (field) => !field.type.name?.startsWith("google.") && (depth > 0 || !field.type.fields),
  );
  const entry = fields.length > 0 && fc.constantFrom(...fields).chain((field) => entriesOf(field, depth));
  const others = entry ? fc.array(entry, { maxLength: 8 }) : fc.constant([]);
  return fc.tuple(fc.tuple(...required), others).map((lists) => Object.fromEntries(lists.flat()));
}
