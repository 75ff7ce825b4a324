import { fromHex, toHex } from "barewire";
import { decodeRaw, encodeRaw } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { unescapeBytes } from "../../../src/inspect/notation/syntax.ts";
import { vectors } from "../../vectors/documented.json";
import { vectors as cases } from "../../vectors/hard-cases.json";
import { messages } from "./samples.ts";

const rawCases = cases.filter((hardCase) => !hardCase.proto);

test.each([
  ...vectors.map(({ name, hex, decodeRaw }) => [name, hex, decodeRaw]),
  ...rawCases.filter((c) => !c.protocRefuses).map(({ name, hex, protocText }) => [name, hex, protocText]),
])("%s prints as protoc printed it", (_, hex, text) => {
  expect(decodeRaw(fromHex(hex))).toBe(text);
});

test.each(rawCases.filter((c) => c.protocRefuses))("$name is refused", ({ hex }) => {
  expect(() => decodeRaw(fromHex(hex))).toThrow(expect.objectContaining({ name: "WireError" }));
});

test("100,000 levels are refused", () => {
  const tooDeep = expect.objectContaining({ code: "too-deep" });
  expect(() => decodeRaw(new Uint8Array(200_000).fill(11).fill(12, 100_000))).toThrow(tooDeep);
  expect(() => encodeRaw("1 {".repeat(100_000))).toThrow(tooDeep);
});

test("encodeRaw reads back what decodeRaw prints", () => {
  for (const bytes of fc.sample(messages(["bytes"]), 500)) {
    expect(decodeRaw(encodeRaw(decodeRaw(bytes)))).toBe(decodeRaw(bytes));
  }
  for (const { hex, decodeRaw: text } of vectors) expect(toHex(encodeRaw(text))).toBe(hex);
});

test.each([
  ["\ufeff1: 20 # one\r\n2: \"USD\" 'RUB'\r\n# end", "08141206555344525542"],
  ["1: 0x10, 1: 0x00000010; 1: 0x0000000000000010", "08100d10000000091000000000000000"],
  ["1: -1 1: 18446744073709551615", "08ffffffffffffffffff01".repeat(2)],
  ["1: 1.5 1: 1.5f 1: -inff 1: -0.0", "09000000000000f83f0d0000c03f0d000080ff090000000000000080"],
  ["3 { 1: true } 3: < > 4: [1, 2] 5: []", "1a0208011a0020012002"],
  ['536870911: "#é"', "faffffff0f0323c3a9"],
])("encodeRaw reads %j", (text, hex) => {
  expect(toHex(encodeRaw(text))).toBe(hex);
});

test.each([
  ["0: 1", "line 1, column 1: expected a field number"],
  ["1: 1\r\n2: abc", "line 2, column 4: expected a number, a quoted string or {, found abc"],
  ["1 { 2: 3", "or }, found the end of the text"],
  ["1: 18446744073709551616", "an integer from -2^63 to 2^64-1"],
  ["1: 1e39f", "fits a float"],
  ["1: 010", "no leading zero"],
  ['1: "a\n2: "b"', "not closed on its line"],
  ['1: "a\\q"', "column 6: expected an escape"],
  ["1: \x1b", "found \\u001b"],
])("encodeRaw refuses %j", (text, message) => {
  expect(() => encodeRaw(text)).toThrow(message);
});

test("escapes", () => {
  expect(toHex(unescapeBytes(String.raw`\x08\226\1\n\\é\u00e9\ud83d\ude00`))).toBe("0896010a5cc3a9c3a9f09f9880");
  for (const text of ["\\400", "\\x", "a\\", "\\ud800", "\\U00110000"]) {
    expect(() => unescapeBytes(text)).toThrow("line 1, column");
  }
});
