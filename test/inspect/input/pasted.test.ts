import { inspect } from "node:util";
import { toHex } from "barewire";
import { openInput } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import forms from "../../vectors/pasted-forms.json";
import { inputOf, OUR_ERRORS, read } from "./samples.ts";

const HEX = "08960112026869";

test.each(forms.read)("reads $name", async (form) => {
  expect(await read(inputOf(form))).toEqual([form.hex]);
});

test.each(forms.readOrNamed)("reads or names $name", async (form) => {
  const outcome = await read(inputOf(form)).catch((error) => error.message);
  expect(outcome).toEqual(Array.isArray(outcome) ? [form.hex] : expect.stringContaining(form.says));
});

test.each([
  "'CJYBEgJoaQ=='",
  "“CJYBEgJoaQ==”",
  '"CJYBEgJoaQ\\u003d\\u003d",',
  "b'CJYBEgJoaQ==\\n'",
  'Buffer.from("CJYBEgJoaQ==", "base64")',
  "data = bytes.fromhex('08960112026869')",
  "X'08960112026869'",
  "'\\x08960112026869'::bytea",
  "<08960112 026869>",
  "<<8,150,1,18,2,104,105>>",
  "[]uint8{0x8, 0x96, 0x1, 0x12, 0x2, 0x68, 0x69}",
  "let data: [u8; 7] = [8, 150, 1, 18, 2, 104, 105];",
  "byteArrayOf(8, -106, 1, 18, 2, 104, 105)",
  "new Uint8Array([\n  8, 150, 1, // id [1]\n  18, 2, 104, 105, /* name */\n]);",
  '{"0":8,"1":150,"2":1,"3":18,"4":2,"5":104,"6":105}',
  "%08%96%01%12%02hi",
  "curl 'http://127.0.0.1/' \\\n  -H 'accept: */*' \\\n  --data-raw $'\\u0008\\u0096\\u0001\\u0012\\u0002hi'",
  "```\n08 96 01 12 02 68 69\n```",
  "0000 - 08 96 01 12 02 68 69    .....hi",
  "0030   08 96 01 12 02 68 69",
])("reads %j", async (text) => {
  expect(await read(text)).toEqual([HEX]);
  expect(await read(Buffer.from(`\ufeff${text}\r\n`, "utf16le"))).toEqual([HEX]);
});

test("a named form is read out of its quotes and comments too", async () => {
  expect(await read('"CJYBEgJoaQ=="', { format: "base64" })).toEqual([HEX]);
  expect(await read("08 96 01 # id\n12 02 68 69", { format: "hex" })).toEqual([HEX]);
});

test.each([
  ["08 9G 01", 'column 5: expected a hex digit, found "G"'],
  ["0896O1", 'expected a hex digit, found "O"'],
  ["0000   08 96 01\n0003   12 0Z", 'line 2, column 12: expected a hex digit, found "Z"'],
  ["0000   08 96 01\n0010   12 00", "line 2, column 1: this offset does not follow"],
  ['[{"id":20}]', "this is JSON text"],
  [btoa('{"id":20}'), "the base64 holds JSON text"],
  [Buffer.from("08 96 01\n12 00 # café\n", "latin1"), "line 2: expected text in UTF-8 or UTF-16"],
  ["id: 20", "text in no known form"],
  ["ids: [8, 1]", "text in no known form"],
  ["forbidden", "text in no known form"],
  ["<html>Bad gateway</html>", "text in no known form"],
  [inspect(new Uint8Array(200).fill(8)), "100 more items"],
  ["0000000 0108 0108 0108 0108 0108 0108 0108 0108\n*\n0000040\n", "dump it with -v"],
])("refuses %j", async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

const texts = forms.read.filter((form) => form.text !== undefined);

test("a text form keeps its bytes when its white space or encoding changes", async () => {
  const change = fc.record({
    form: fc.constantFrom(...texts),
    before: fc.constantFrom("", "\n", "\ufeff"),
    after: fc.constantFrom("", "\n", "\n\n", " \n"),
    lineEnd: fc.constantFrom("\n", "\r\n", "  \n"),
    encoding: fc.constantFrom("utf8", "utf16le"),
  });
  const property = fc.asyncProperty(change, async ({ form, before, after, lineEnd, encoding }) => {
    const text = (before + form.text + after).replaceAll("\n", lineEnd);
    expect(await read(Buffer.from(text, encoding))).toEqual([form.hex]);
  });
  await fc.assert(property, { numRuns: 1000 });
});

test("a foreign character in a text form gives the right bytes or our own error", async () => {
  // In a string of bytes, any character is a byte.
  for (const { text, hex } of texts.filter((form) => !/\\|^b'/.test(form.text))) {
    for (let at = 0; at <= text.length; at++) {
      const damaged = `${text.slice(0, at)}~${text.slice(at)}\n`;
      const outcome = await read(damaged).then(String, (error) => error.name);
      expect([hex, ...OUR_ERRORS], damaged).toContain(outcome);
    }
  }
});

test("the hex of a corrupt message stays hex, although it is also base64 for a valid message", async () => {
  expect((await openInput("1a0208ac02")).detected).toEqual(["hex"]);
  expect((await openInput("1a0208ac02", { format: "base64" })).messages.map(toHex)).toEqual(["d5ad36d3c69cd3"]);
  expect((await openInput("8AEA")).detected).toEqual(["base64"]);
});
