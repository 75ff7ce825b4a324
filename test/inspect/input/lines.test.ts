import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fromHex, toHex } from "../../../src/bytes/hex.ts";
import { openInput } from "../../../src/inspect/input/open.ts";

const [USD, EUR] = ["08011203555344", "08021203455552"];
const base64 = (hex) => Buffer.from(hex, "hex").toString("base64");
const gzipped = (hex) => gzipSync(fromHex(hex)).toString("base64");
const wrap = (text, width) => text.replace(new RegExp(`.{1,${width}}`, "g"), "$&\n");

async function open(text, options?) {
  const opened = await openInput(text, options);
  return { ...opened, messages: opened.messages.map((bytes) => toHex(bytes)) };
}

test.each([
  ["padded base64", "CAESA1VTRA==\nCAISA0VVUg==\n", [USD, EUR]],
  ["base64 that needs no padding", "CJYB\r\nCJcB\r\n", ["089601", "089701"]],
  ["base64url", "CP__Aw\nCAE\n", ["08ffff03", "0801"]],
  ["hex", `${USD}\n${EUR}`, [USD, EUR]],
  ["hex of other lengths and fields", "0801\n12026869\n", ["0801", "12026869"]],
  ["hex with spaces", "08 01 10 02\n08 02\n", ["08011002", "0802"]],
  ["arrays", "[8, 1]\n[16, 2]\n", ["0801", "1002"]],
  ["gzip", `${gzipped(USD)}\n${gzipped(EUR)}\n`, [USD, EUR]],
  ["hex with one record cut short", `${USD}\n${EUR}\n080312\n`, [USD, EUR, "080312"]],
])("lines of %s are a message each", async (_, text, messages) => {
  const opened = await open(text);
  expect(opened.messages).toEqual(messages);
  expect(opened.mayBeLines).toBeUndefined();
  expect((await open(text, { format: "lines" })).messages).toEqual(messages);
});

test("lines stay apart when their form is named, and when any bytes are expected", async () => {
  expect((await open(`${USD}\n${EUR}`, { format: "hex" })).messages).toEqual([USD, EUR]);
  expect((await open(`${USD}\n${EUR}`, { expect: "bytes" })).messages).toEqual([USD, EUR]);
});

test.each([
  ["xxd -p", wrap("0801".repeat(40), 60), "0801".repeat(40)],
  ["base64", wrap(base64("089601".repeat(40)), 76), "089601".repeat(40)],
  ["a narrow fold", "0801\n1002\n", "08011002"],
  ["a field on each line", "08 01\n12 03 55 53 44\n", USD],
  ["padded chunks", `${base64(USD.slice(0, 8))}\n${base64(USD.slice(8))}`, USD],
])("%s may be either, so it is one message and says so", async (_, text, hex) => {
  expect(await open(text)).toMatchObject({ messages: [hex], mayBeLines: true });
});

test("a wrapped message whose lines are no messages raises no doubt", async () => {
  const hex = `0a7f${"ff".repeat(127)}`;
  expect(await open(wrap(hex, 60))).toEqual({ messages: [hex], detected: ["hex"] });
  expect(await open(wrap(base64(hex), 76))).toEqual({ messages: [hex], detected: ["base64"] });
});

test("a blank line is an empty message only when lines are asked for", async () => {
  expect((await open(`\n${USD}\n\n`, { format: "lines" })).messages).toEqual(["", USD, ""]);
  expect((await open("", { format: "lines" })).messages).toEqual([]);
  expect(await open(`${USD}\n\n${EUR}\n`)).toMatchObject({ messages: [USD, EUR], hasBlankLines: true });
});

test("lines may differ in form, and an error names its line", async () => {
  expect((await open("08 01\nCAI=\n[8, 3]", { format: "lines" })).messages).toEqual(["0801", "0802", "0803"]);
  await expect(open("0801\n0802\n080\n", { format: "lines" })).rejects.toThrow(/^line 3, column 1: .*odd/);
  await expect(open("0801\nwhat? no!\n", { format: "lines" })).rejects.toThrow(/^line 2\b/);
});

test("all lines share one size limit", async () => {
  const line = `${gzipped("0801".repeat(300))}\n`;
  await expect(open(line.repeat(2), { format: "lines", maxBytes: 1000 })).rejects.toMatchObject({ code: "too-large" });
});
