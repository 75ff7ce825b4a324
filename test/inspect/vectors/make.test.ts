import { fromHex, readFields, toHex, Writer } from "barewire";
import { diff, makeVectors, verifyVectors } from "barewire/inspect";
import { fromText, parseProto, toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CODE_TYPES } from "../../../src/envelope/code-types.ts";
import { protoc, shipped } from "../../helpers/protoc.ts";
import { randomSchema, SYNTAXES } from "../../helpers/random-schema.ts";
import { made, Order } from "../../helpers/testees.ts";

const schemas = SYNTAXES.flatMap((syntax) => fc.sample(randomSchema([syntax]), 3));

test.each(schemas)("protoc agrees with every vector of a random $syntax schema", ({ text, type }) => {
  // All the valid vectors go through protoc at once, as the items of a list.
  const source = `${text}message All { repeated M0 item = 1; }\n`;
  const run = (flag, input) => protoc({ "a.proto": source }, [flag, "a.proto"], input);
  const All = parseProto(source).message("All");
  const { vectors } = makeVectors(type);
  const valid = vectors.filter(({ error }) => !error);
  const printBoth = (some) => {
    const list = Buffer.concat(some.map(({ hex }) => new Writer().bytes(1, fromHex(hex)).finish()));
    const { stdout, stderr } = run("--decode=random.All", list);
    expect(stderr, text).toBe("");
    return [`${stdout}`, toText(All, All.decode(list))];
  };
  // protoc prints both entries of a key that comes twice, so that text is read back into a map first.
  const repeatsKey = ({ name }) => name.includes("a key given twice");
  const [theirs, ours] = printBoth(valid.filter((vector) => !repeatsKey(vector)));
  expect(theirs, text).toBe(ours);
  const [theirEntries, ourEntries] = printBoth(valid.filter(repeatsKey));
  expect(toText(All, fromText(All, theirEntries)), text).toBe(ourEntries);

  const withText = valid.filter((vector) => vector.text !== undefined);
  const encoded = run("--encode=random.All", withText.map((vector) => `item { ${vector.text} }`).join("\n")).stdout;
  const items = readFields(encoded).map(({ value }) => value);
  expect(items).toHaveLength(withText.length);
  for (const [index, { name, hex, match }] of withText.entries()) {
    if (match) expect(diff(fromHex(hex), items[index], type).verdict, `${name}\n${text}`).toMatch(/^same/);
    else expect(toHex(items[index]), `${name}\n${text}`).toBe(hex);
  }

  for (const { name, hex } of vectors.filter(({ error }) => error)) {
    expect(run("--decode=random.M0", fromHex(hex)).stderr, `${name}\n${text}`).toContain("Failed to parse");
  }
});

function expectSound(type, types) {
  const file = JSON.stringify(makeVectors(type));
  const results = verifyVectors(file, { types });
  expect(results.filter(({ ok }) => !ok)).toEqual([]);
  expect(new Set(results.map(({ name }) => name)).size).toBe(results.length);
}

test("the vectors of random schemas verify, and no two have one name", () => {
  fc.assert(
    fc.property(randomSchema(), ({ type, schema }) => expectSound(type, schema)),
    { numRuns: 25 },
  );
});

test.each(["proto2", "proto3"])("so do those of the conformance suite's %s message", (syntax) => {
  const name = Object.keys(shipped).find((file) => file.endsWith(`test_messages_${syntax}.proto`));
  const schema = parseProto(shipped[name]);
  expectSound(schema.message(`TestAllTypesP${syntax.slice(1)}`), schema);
});

test("so do those of Code's types", () => {
  for (const type of CODE_TYPES) expectSound(type, undefined);
});

test.each([
  ["id: 2^53 + 1", { hex: "088180808080808010", value: { id: "9007199254740993" } }],
  ["id: 0", { hex: "0800", match: "meaning", value: {} }],
  ["change: -65", { hex: "108101", text: "change: -65\n" }],
  ["note: an astral character", { hex: "1a04f09f9880" }],
  ["note: a length of 128", { hex: `1a8001${"78".repeat(128)}` }],
  ["note: invalid UTF-8", { hex: "1a02c328", error: true }],
  ["weight: -0", { hex: "210000000000000080", value: { weight: "-0" } }],
  ["weight: NaN", { hex: "21000000000000f87f", value: { weight: "NaN" } }],
  ["sizes: unpacked", { hex: "28002801287f28800128ffffffff0f", match: "meaning" }],
  ["counts: several entries", { match: "meaning" }],
  ["card replaces token in their oneof", { hex: "3a030080ff4200", value: { card: {} } }],
  ["card.number: 1", { hex: "4209090100000000000000" }],
  ["an unknown varint", { hex: "489601", protoscope: "9: 150\n" }],
])("there is a vector called %s", (name, vector) => {
  expect(made.vectors.find((found) => found.name === name)).toMatchObject({ type: "shop.Order", ...vector });
});

test("the file is the same each time", () => {
  expect(makeVectors(Order)).toEqual(made);
});

test("a type with no valid message is refused, and left out as a field", () => {
  const schema = parseProto("message Loop { required Loop next = 1; } message A { optional Loop loop = 1; }");
  expect(() => makeVectors(schema.message("Loop"))).toThrow("form a loop");
  expectSound(schema.message("A"), schema);
});

test("required fields that double at each level are refused at once", () => {
  const levels = Array.from(
    { length: 60 },
    (_, n) => `message L${n} { required L${n + 1} a = 1; required L${n + 1} b = 2; }`,
  );
  expect(() => makeVectors(parseProto(`${levels.join("")} message L60 {}`).message("L0"))).toThrow("too many");
});
