// .proto files, text format and the raw notation share one tokenizer, so they agree on literals and on places.
import { getOrDefault, toHex } from "barewire";
import { encodeRaw } from "barewire/inspect";
import { fromText, parseProto } from "barewire/schema";
import { describe, expect, test } from "vitest";

const M = parseProto("message M { optional bytes data = 1; }").message("M");

/** Each reads a literal that starts on the second line. */
describe.each([
  [
    "a .proto file",
    (literal) => {
      const schema = parseProto(`message M { optional bytes data = 1 [default =\n${literal}]; }`);
      return getOrDefault(schema.message("M"), {}, "data");
    },
  ],
  ["text format", (literal) => fromText(M, `data:\n${literal}`).data],
  ["the raw notation", (literal) => M.decode(encodeRaw(`1:\n${literal}`)).data],
])("%s", (_, read) => {
  test.each([
    [String.raw`"\a\b\f\n\r\t\v\\\'\"\?"`, "07080c0a0d090b5c27223f"],
    [String.raw`"\0\18\377"`, "000138ff"],
    [String.raw`"\x1\xfff"`, "01ff66"],
    [String.raw`"é\u00e9\U0001F600"`, "c3a9c3a9f09f9880"],
    [`"a'" 'b"'`, "61276222"],
  ])("reads %s", (literal, hex) => {
    expect(toHex(read(literal))).toBe(hex);
  });

  test.each([
    [String.raw`"a\q"`, 3],
    [String.raw`"\x"`, 2],
    [String.raw`"ab\U00110000"`, 4],
  ])("refuses %s at its backslash", (literal, column) => {
    expect(() => read(literal)).toThrow(new RegExp(`:2:${column}:|line 2, column ${column}:`));
  });
});
