// Whatever a random descriptor holds, what is printed from it means the same, or it is refused.

import * as barewire from "barewire";
import { loadDescriptorSet, parseProto } from "barewire/schema";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FileSet } from "../helpers/protos.ts";
import { randomSchema } from "../helpers/random-schema.ts";
import { ATTACKS } from "./attacks.ts";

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
