// Whatever a descriptor holds, what is printed from it means the same, or it is refused.

import { createRequire } from "node:module";
import * as barewire from "barewire";
import { loadDescriptorSet, parseProto, SchemaError } from "barewire/schema";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FileSet } from "../helpers/protos.ts";
import { randomSchema } from "../helpers/random-schema.ts";

const ATTACKS = [
  '1]; optional string evil = 77 [default = "x"',
  'x"]; optional bytes evil = 77 [default = "x',
  "a; int32 evil = 77; reserved b",
  "int32 evil = 77; int32",
  "a) = 1]; optional int32 evil = 77 [(b",
  "a: 1 }]; optional int32 evil = 77 [(b) = { a: 1",
  'x", {}); globalThis.evil = 1; ("',
  "x\nmessage Evil {}\n//",
  "x\u2028globalThis.evil = 1",
  "a: 1 // ",
  "*/ /*",
  "\\",
];
const WORDS = [
  "",
  "a",
  "M0",
  ".random.M0",
  "E0_V0",
  "1",
  "-1",
  "int32",
  "group",
  "option",
  "default",
  "proto3",
  "editions",
];
const texts = fc.constantFrom(...ATTACKS, ...WORDS);

/** A value for any field of descriptor.proto, which is likely to break a rule or to look like syntax. */
function hostile({ type, label }, depth = 3) {
  const item = hostileItem(type, depth);
  return label === "repeated" ? fc.array(item, { minLength: 1, maxLength: 2 }) : item;
}

function hostileItem(type, depth) {
  if (type.values) return fc.constantFrom(...Object.values(type.values));
  if (type === "string") return texts;
  if (type === "bytes") return texts.map((text) => new TextEncoder().encode(text));
  if (type === "bool") return fc.boolean();
  if (!type.fields) return fc.constantFrom(0, 1, 2, 100, type[0] === "u" ? 3 : -1, 2 ** 29);
  const fields = type.fields.filter((field) => depth > 0 || !field.type.fields);
  const requiredKeys = fields.filter(({ label }) => label === "required").map(({ key }) => key);
  return fc.subarray(fields, { maxLength: Math.min(3, fields.length) }).chain((some) => {
    const chosen = [...some, ...fields.filter(({ key }) => requiredKeys.includes(key))];
    return fc.record(Object.fromEntries(chosen.map((field) => [field.key, hostile(field, depth - 1)])));
  });
}

/** Every field of every message in a descriptor, set or not. */
function placesIn(type, value) {
  return type.fields.flatMap((field) => {
    const inner = field.type.fields ? [value[field.key] ?? []].flat() : [];
    return [{ holder: value, field }, ...inner.flatMap((item) => placesIn(field.type, item))];
  });
}

const damagedSets = fc.tuple(randomSchema(), fc.gen()).map(([{ schema }, pick]) => {
  const set = FileSet.decode(schema.toDescriptorSet());
  const places = placesIn(FileSet.fields[0].type, set.file[0]);
  for (let count = pick(fc.integer, { min: 1, max: 2 }); count > 0; count--) {
    const { holder, field } = places[pick(() => fc.noBias(fc.nat(places.length - 1)))];
    holder[field.key] = pick(() => fc.option(hostile(field), { nil: undefined, freq: 8 }));
  }
  return set;
});

const tableOf = ({ fields }) =>
  fields.map(({ type, ...field }) => ({ ...field, type: type.fields ? type.name : type }));

/** All that the schema says about bytes, JSON and text. */
function meaningOf(schema) {
  const byName = (kind, read) => Object.fromEntries(schema.list(kind).map((name) => [name, read(`.${name}`)]));
  return {
    messages: byName("messages", (name) => tableOf(schema.message(name))),
    enums: byName("enums", (name) => schema.enumeration(name)),
    services: byName("services", (name) => schema.service(name).methods.map(({ method }) => method)),
  };
}

/** Runs a generated module, which may call only the package. */
function run(typescript) {
  const module = { exports: {} };
  new Function("module", "require", transformSync(typescript, { loader: "ts", format: "cjs" }).code)(
    module,
    () => barewire,
  );
  return Object.values(module.exports);
}

function unlessRefused(make) {
  try {
    return make();
  } catch (error) {
    if (error instanceof barewire.BarewireError) return undefined;
    throw error;
  }
}

test("a random schema prints as text that parses back to the same schema", () => {
  const property = fc.property(randomSchema(), ({ schema }) => {
    const text = loadDescriptorSet(schema.toDescriptorSet()).toProto();
    expect(meaningOf(parseProto(text))).toEqual(meaningOf(schema));
    expect(text).toBe(schema.toProto());
  });
  fc.assert(property, { numRuns: 200 });
});

test("a schema printed from any descriptor parses back to it, or is refused", () => {
  const outcomes = { printed: 0, refused: 0 };
  const property = fc.property(damagedSets, (set) => {
    const schema = unlessRefused(() => loadDescriptorSet(FileSet.encode(set)));
    const text = schema && unlessRefused(() => schema.toProto());
    outcomes[text ? "printed" : "refused"]++;
    if (text) expect(meaningOf(parseProto(text)), text).toEqual(meaningOf(schema));
  });
  fc.assert(property, { numRuns: 1500 });
  expect(Math.min(outcomes.printed, outcomes.refused)).toBeGreaterThan(300);
});

test("what is printed from a lenient schema declares nothing that the descriptor lacks", () => {
  let printed = 0;
  const property = fc.property(damagedSets, (set) => {
    const schema = unlessRefused(() => loadDescriptorSet(FileSet.encode(set), { lenient: true }));
    const text = schema && unlessRefused(() => schema.toProto());
    // The text breaks the rules that the descriptor breaks, so it may not link.
    const again = text && unlessRefused(() => parseProto(text));
    if (again) expect(again.toProto(), text).not.toMatch(/^[^"]*evil/im);
    for (const type of run((schema && unlessRefused(() => schema.toTypeScript())) ?? "")) {
      // A message set is generated without fields, and a message with a dot in its own name cannot be looked up.
      const original = type.fields?.length > 0 && schema.findMessage(type.name);
      if (!original) continue;
      expect(tableOf(type)).toEqual(tableOf(original));
      printed++;
    }
    expect(globalThis.evil).toBeUndefined();
  });
  fc.assert(property, { numRuns: 300 });
  expect(printed).toBeGreaterThan(300);
});

describe.each([false, true])("lenient: %s", (lenient) => {
  const print = (field, more = {}, file = {}) => {
    const type = { name: "M", field: [{ name: "a", number: 1, label: 1, type: 5, ...field }], ...more };
    const set = FileSet.encode({ file: [{ name: "a.proto", messageType: [type], ...file }] });
    return loadDescriptorSet(set, { lenient }).toProto("M");
  };
  const option = (value, namePart = "x", isExtension = true) => ({
    options: { uninterpretedOption: [{ name: [{ namePart, isExtension }], ...value }] },
  });

  test.each([
    ["a field with no name", { name: undefined }],
    ["a number's default", { defaultValue: ATTACKS[0] }],
    ["a bool's default", { type: 8, defaultValue: "true, json_name = 'b'" }],
    ["an enum's default", { type: 14, typeName: "Gone", defaultValue: ATTACKS[0] }],
    ["a bytes default that ends in a backslash", { type: 12, defaultValue: "\\" }],
    ["an option's name", option({ identifierValue: "a" }, ATTACKS[4])],
    ["an option's identifier", option({ identifierValue: ATTACKS[0] })],
    ["an option's aggregate", option({ aggregateValue: ATTACKS[5] })],
    ["an uninterpreted default", option({ positiveIntValue: 1 }, "default", false)],
    ["a type that is named as a scalar", { type: 11, typeName: "string" }],
    ["a field that is both required and optional", { label: 2, proto3Optional: true }],
    ["a group of another type", { type: 10, typeName: ".M" }],
    ["a reserved name in an edition", {}, { reservedName: [ATTACKS[2]] }, { syntax: "editions", edition: 1000 }],
  ])("%s is refused", (_, ...parts) => {
    expect(() => print(...parts)).toThrow(SchemaError);
  });

  test("quotes in a bytes default are escaped, and a comment in an aggregate is dropped", () => {
    expect(print({ type: 12, defaultValue: '"];\n\\001' })).toContain('[default = "\\"];\\n\\001"];');
    expect(print(option({ aggregateValue: "a: 1 // b" }))).toContain("[(x) = { a : 1 }];");
  });
});

test("the files that @grpc/proto-loader describes can be printed", () => {
  const { loadSync } = createRequire(import.meta.url)("@grpc/proto-loader");
  const files = Object.values(loadSync("test/grpc/echo.proto")).find(
    (type) => type.fileDescriptorProtos,
  ).fileDescriptorProtos;
  const set = FileSet.encode({ file: files.map((bytes) => FileSet.fields[0].type.decode(bytes)) });
  expect(loadDescriptorSet(set, { lenient: true }).toProto()).toMatch(/^service Echo \{$/m);
});
