import { makeVectors } from "barewire/inspect";
import { parseProto } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomSchema } from "../../helpers/random-schema.ts";
import { made, Order } from "../../helpers/testees.ts";
import { expectSound } from "./sound.ts";

test("the vectors of random schemas verify, and no two have one name", () => {
  fc.assert(
    fc.property(randomSchema(), ({ type, schema }) => expectSound(type, schema, { maxLength: 20, maxItems: 4 })),
    { numRuns: 4, endOnFailure: true },
  );
});

test.each([
  ["id: 2^53 + 1", { hex: "088180808080808010", value: { id: "9007199254740993" } }],
  ["id: 0", { hex: "0800", match: "meaning", value: {} }],
  ["change: -65", { hex: "108101", text: "change: -65\n" }],
  ["note: an astral character", { hex: "1a04f09f9880" }],
  ["note: a length of 128", { hex: expect.stringMatching(/^1a8001.{256}$/) }],
  ["note: invalid UTF-8", { hex: "1a02c328", error: true }],
  ["weight: -0", { hex: "210000000000000080", value: { weight: "-0" } }],
  ["weight: NaN", { hex: "21000000000000f87f", value: { weight: "NaN" } }],
  ["sizes: unpacked", { hex: expect.stringMatching(/^28002801287f28800128ffffffff0f28/), match: "meaning" }],
  ["counts: several entries", { match: "meaning" }],
  ["card replaces token in their oneof", { value: { card: { number: expect.any(String) } } }],
  ["card.number: 1", { hex: "4209090100000000000000" }],
  ["an unknown varint", { hex: "489601", tags: ["unknown-fields"], protoscope: "9: 150\n" }],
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

test("names give true lengths, and the file stays under 1 MB", () => {
  const sized = made.vectors.filter(({ name }) => /^note: a length of \d+$/.test(name));
  expect(sized.length).toBeGreaterThan(4);
  for (const { name, value } of sized) expect(name).toBe(`note: a length of ${value.note.length}`);
  expect(JSON.stringify(made).length).toBeLessThan(1e6);
});

test("valid vectors reach each limit, and never pass it", () => {
  const nanopbOptions = "*.note max_size:99\nshop.Order.note max_size:9 # With its NUL.";
  const valid = makeVectors(Order, { nanopbOptions, maxLength: 20, maxItems: 3 }).vectors.filter(({ error }) => !error);
  const orders = valid.map(({ hex }) => Order.decode(Buffer.from(hex, "hex")));
  const most = (key) => Math.max(...orders.map((order) => order[key].size ?? order[key].length));
  expect(["note", "sizes", "counts"].map(most)).toEqual([8, 3, 3]);
  expect(() => makeVectors(Order, { nanopbOptions: "\na max_size:x" })).toThrow("line 2");
});

test("nanopb's fixed sizes, narrow integers and ignored fields hold in every valid vector", () => {
  const type = parseProto(
    'syntax = "proto3"; message N { bytes key = 1; repeated int32 axes = 2; int32 small = 3; string gone = 4; }',
  ).message("N");
  const nanopbOptions = `N.key max_size:4 fixed_length:true
    N.axes max_count:3 fixed_count:true
    N.small int_size:IS_8
    N.gone type:FT_IGNORE`;
  const valid = makeVectors(type, { nanopbOptions }).vectors.filter(({ error }) => !error);
  const messages = valid.map(({ hex }) => type.decode(Buffer.from(hex, "hex")));
  const shapes = messages.map(({ key, axes, gone }) => `${key.length} ${axes.length} ${gone.length}`);
  expect(new Set(shapes)).toEqual(new Set(["4 3 0"]));
  const smalls = messages.map(({ small }) => small);
  expect([Math.min(...smalls), Math.max(...smalls)]).toEqual([-128, 127]);
});

test("the tags agree with what the decoder makes of each vector", () => {
  const hasUnknown = (value) =>
    typeof value === "object" &&
    !ArrayBuffer.isView(value) &&
    ("$unknown" in value || (value instanceof Map ? [...value.values()] : Object.values(value)).some(hasUnknown));
  for (const { name, hex, error, tags = [] } of made.vectors) {
    const bytes = Buffer.from(hex, "hex");
    expect([tags.includes("invalid"), tags.includes("large")], name).toEqual([error === true, bytes.length > 1024]);
    if (error) continue;
    const message = Order.decode(bytes);
    // A decoder drops the unknown fields of a map's entry, and of a copy that a later one replaces.
    if (hasUnknown(message)) expect(tags, name).toContain("unknown-fields");
    else if (tags.includes("unknown-fields")) expect(tags, name).toContain("non-canonical");
    expect(tags.includes("non-canonical"), name).toBe(!bytes.equals(Order.encode(message)));
  }
});
