import { fromHex, toHex, Writer } from "barewire";
import { assemble, disassemble } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { messages, nearMessages } from "./samples.ts";

function expectLossless(bytes) {
  expect(toHex(assemble(disassemble(bytes)))).toBe(toHex(bytes));
}

test.each([
  ["150 -1 0x7f -3z true false", "9601ffffffffffffffffff017f050100"],
  ["1: -2i32 1: 2i64", "0dfeffffff090200000000000000"],
  ["1: 1.5 1: 0x1.8p0i32 1: -inf32", "09000000000000f83f0d0000c03f0d000080ff"],
  ["0x1.0p-1074 -0.0i32", "010000000000000000000080"],
  ['"a\\x00\\12\\"#\n" `Ff` # note', "61000a22230aff"],
  ["1:VARINT 1:I64 1:LEN 1:SGROUP 1:EGROUP 1:I32 1:7 0x10:0 -1z:0", "08090a0b0c0d0f800108"],
  ['2:{"x"} 3: {1: 5} 4: {1 2 3}', "1201781a0208052203010203"],
  ["long-form:1 1: long-form:2 {} 1: long-form:1 1", "8a00808000088100"],
  ["1: !{2: 7 long-form:1}", "0b10078c00"],
  ["1: 2: 3", "081003"],
])("assemble reads %j", (text, hex) => {
  expect(toHex(assemble(text))).toBe(hex);
});

test.each([
  ["1:8", "0 to 7"],
  ["1i32: 1", "a field number"],
  ["\n 1: {", "line 2, column 5: this { is never closed"],
  ["}", "found }"],
  ["1:SGROUP !{}", "a group needs a tag"],
  ["{long-form:1}", "after long-form"],
  ["long-form:1 1i32", "after long-form"],
  ["long-form:99999999999 1", "long-form:1000"],
  ["`abc`", "pairs of hex digits"],
  ["4294967296i32", "2^32-1"],
  ["9223372036854775808z", "zigzag"],
  ["1.", "found 1."],
  ["{".repeat(100_000), "limit of 100"],
])("assemble refuses bad text %#", (text, message) => {
  expect(() => assemble(text)).toThrow(message);
});

test.each([
  ["0a09696e6465782e637373", '1: {"index.css"}\n'],
  ["0a0703960107a09c01", "1: {3 150 7 20000}\n"],
  ["0b10070c1a03089601", "1: !{\n  2: 7\n}\n3: {\n  1: 150\n}\n"],
  ["0dcdcccc3d110000000000002440", "1: 0.1i32\n2: 10.0\n"],
  ["88008100", "long-form:1 1: long-form:1 1\n"],
  ["0b08ac020a", "1:SGROUP\n1: 300\n`0a`\n"],
])("disassemble shows %s", (hex, text) => {
  expect(disassemble(fromHex(hex))).toBe(text);
});

test.each([
  ["messages", messages()],
  ["any bytes", fc.uint8Array()],
  ["near messages", nearMessages],
  ["near messages in a payload", nearMessages.map((bytes) => new Writer().bytes(1, bytes).finish())],
])("nothing is lost of %s", (_, arbitrary) => {
  fc.assert(fc.property(arbitrary, expectLossless), { numRuns: 2000 });
});
