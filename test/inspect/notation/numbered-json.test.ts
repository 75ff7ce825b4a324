import { fromHex, toHex } from "barewire";
import { fromNumberedJson, toNumberedJson } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { messages, nearMessages, nest } from "./samples.ts";

const of = (type, more = {}) => ({ 1: { type, ...more } });

function expectLossless(bytes) {
  const text = toNumberedJson(bytes);
  expect(toHex(fromNumberedJson(text))).toBe(toHex(bytes));
  expect(toHex(fromNumberedJson(JSON.stringify(JSON.parse(text))))).toBe(toHex(bytes));
}

test.each([
  ["08d6ffffffffffffffff01", undefined, { 1: -42 }],
  ["088180808080808010", undefined, { 1: "9007199254740993" }],
  ["0a09696e6465782e637373", undefined, { 1: "index.css" }],
  ["0a0703960107a09c01", undefined, { 1: [3, 150, 7, 20000] }],
  ["180108021804", undefined, { 3: [1, 4], 1: 2, "@order": ["3", "1", "3"] }],
  ["0b10070c0801", undefined, { 1: { 2: 7 }, "1-1": 1, "@order": ["1", "1-1"] }],
  ["0803", of("sint", { name: "delta" }), { delta: -2 }],
  ["0a02ff00", of("bytes"), { 1: "\xff\0" }],
  ["0a01ff", of("string"), { "1-1": "ff" }],
  ["0a040000807f0a00", of("packed_float"), { 1: [["Infinity"], []] }],
  ["0a020801", of("int", { alt_typedefs: { 1: of("sint") } }), { "1-1": { 1: -1 } }],
])("%s with %j is %j", (hex, typedef, message) => {
  const text = toNumberedJson(fromHex(hex), typedef);
  expect(JSON.parse(text).message).toEqual(message);
  expect(toHex(fromNumberedJson(text))).toBe(hex);
});

test.each([
  ['{"1": 20, "2": "USDRUB"}', { ...of("int"), 2: { type: "bytes", name: "" } }, "08141206555344525542"],
  ['\ufeff{"2": 1,\r\n"1": 1}', { ...of("int"), 2: { type: "int" } }, "10010801"],
  ['{"1": 18446744073709551615}', '{"1": {"type": "uint"}}', "08ffffffffffffffffff01"],
  ['{"1": [1, 2], "@order": ["2", "1"]}', of("int"), "08010802"],
])("the bare message %j is written", (text, typedef, hex) => {
  expect(toHex(fromNumberedJson(text, typedef))).toBe(hex);
});

test.each([
  ['{"1": 1}', undefined, "typedef: missing"],
  ['{"1": 1,}', of("int"), "line 1, column 9: expected a JSON string"],
  ['{"1": 1, "1": 2}', of("int"), "comes twice"],
  ['{"2": 1}', of("int"), "message.2: the typedef has no such field"],
  ['{"1": [1, 1.5]}', of("int"), "message.1[1]: expected an integer"],
  ['{"1": -1}', of("uint"), "message.1: expected"],
  ['{"1": 1e39}', of("float"), "too large"],
  ['{"1": "漢"}', of("bytes"), 'use the type "string"'],
  ['{"1": 1}', of("strng"), 'did you mean "string"'],
  ["[".repeat(100_000), {}, "deeper than the limit"],
])("bad JSON %# is refused", (text, typedef, message) => {
  expect(() => fromNumberedJson(text, typedef)).toThrow(message);
});

test("broken bytes are refused", () => {
  expect(() => toNumberedJson(fromHex("08ac020a"))).toThrow(expect.objectContaining({ name: "WireError" }));
});

test.each([
  ["messages", messages()],
  ["padded payloads", nearMessages.map((bytes) => nest("m", bytes))],
])("nothing is lost of %s, even through JSON.parse", (_, arbitrary) => {
  fc.assert(fc.property(arbitrary, expectLossless), { numRuns: 1000 });
});

test("a typedef object is too deep where its text is", () => {
  const nested = (levels) => `{"1": {"type": "int", "note": ${"[".repeat(levels - 2)}${"]".repeat(levels - 2)}}}`;
  for (const form of [String, JSON.parse]) {
    expect(toHex(fromNumberedJson('{"1": 1}', form(nested(1000))))).toBe("0801");
    expect(() => fromNumberedJson('{"1": 1}', form(nested(1001)))).toThrow(
      expect.objectContaining({ code: "too-deep" }),
    );
  }
});
