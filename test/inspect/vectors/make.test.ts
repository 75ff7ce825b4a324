import { makeVectors } from "barewire/inspect";
import { parseProto } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomSchema } from "../../helpers/random-schema.ts";
import { made, Order } from "../../helpers/testees.ts";
import { expectSound } from "./sound.ts";

test("the vectors of random schemas verify, and no two have one name", () => {
  fc.assert(
    fc.property(randomSchema(), ({ type, schema }) => expectSound(type, schema)),
    { numRuns: 25 },
  );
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
