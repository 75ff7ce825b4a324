import { gzipSync } from "node:zlib";
import { fromHex, toHex } from "barewire";
import { encodeField, formatBytes, unwrapFrames, wrapFrames } from "barewire/inspect";
import { expect, test } from "vitest";
import { vectors as cases } from "../../vectors/hard-cases.json";
import { read } from "./samples.ts";

test.each(cases.filter(({ name }) => /^(wrap|grpc-web)-/.test(name)))("$name", async ({ hex, unwrapped }) => {
  expect(await read(fromHex(hex))).toEqual(unwrapped.map((message) => message.hex));
});

test.each([
  "089601\r\n",
  "08:96:01",
  "0x08 0x96 0x01",
  "\ufeffCJYB",
  "[8, 150, 1]",
  "\\x08\\226\\001",
  "00000000: 0896 01    ...\n",
  "00000000  08 96 01    |...|\n00000003\n",
])("reads %j in UTF-8 and UTF-16", async (text) => {
  const wide = Buffer.from(text, "utf16le");
  for (const data of [text, wide, Buffer.from(wide).swap16()]) expect(await read(data)).toEqual(["089601"]);
});

test("a star repeats a line of a dump", async () => {
  expect(await read("00000000  08 01  |..|\n*\n00000006\n")).toEqual(["080108010801"]);
});

test.each(["0a0561", "00000000030a0561"])("hands on the broken message in %s", async (text) => {
  expect(await read(text)).toEqual(["0a0561"]);
});

test("binary opens nothing", async () => {
  expect(await read("0801", { format: "binary" })).toEqual(["30383031"]);
});

test.each(["hex", "base64", "base64url", "base58", "decimal"] as const)("reads back %s", async (format) => {
  expect(await read(formatBytes(fromHex("00fbff"), format), { format, expect: "bytes" })).toEqual(["00fbff"]);
});

test("frames keep empty messages and may be compressed", async () => {
  expect(toHex(await unwrapFrames(wrapFrames(fromHex("0a000a0161"), { stream: true }), { stream: true, tag: 2 }))).toBe(
    "1200120161",
  );
  const frame = wrapFrames(gzipSync(fromHex("089601"))).fill(1, 0, 1);
  expect(toHex(await unwrapFrames(frame))).toBe("089601");
});

test.each([
  ["int 150", "089601"],
  ["string héllo", "0a0668c3a96c6c6f"],
  ["bytes ff00", "0a0466663030"],
  ["hex ff00", "0a02ff00"],
  ["bool TRUE", "0801"],
  ["int32 -1", "08ffffffffffffffffff01"],
  ["sint64 -2147483649", "088180808010"],
  ["sfixed32 -2", "0dfeffffff"],
  ["float inf", "0d0000807f"],
  ["double -0.0", "090000000000000080"],
  ["int32 0 0", "0a020000"],
  ["int32 0", ""],
  ["string a b", "0a01610a0162"],
])("field %s", (line, hex) => {
  const [type, ...values] = line.split(" ");
  expect(toHex(encodeField(1, type, values))).toBe(hex);
});
