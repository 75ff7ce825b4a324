import { fromHex, toHex, Writer } from "barewire";
import { decodeRaw } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { largeDescriptorSet, protocOutput } from "../../helpers/protoc.ts";
import { deepMessage, messages, nearMessages, nest } from "./samples.ts";

const asPayloads = (payloads) => payloads.reduce((writer, bytes) => writer.bytes(1, bytes), new Writer()).finish();
const depths = [8, 9, 10, 11, 12];

function outcome(decode) {
  try {
    return decode();
  } catch {
    return "refused";
  }
}

test.each([
  ["random messages", () => Buffer.concat(fc.sample(messages(), 1000))],
  ["payloads that are nearly messages", () => asPayloads(fc.sample(nearMessages, 20_000))],
  ["a descriptor set", largeDescriptorSet],
  ["a string of many chunks", () => asPayloads([Uint8Array.from({ length: 100_000 }, (_, index) => index)])],
  ["messages at the limit", () => Buffer.concat(depths.map((depth) => nest("m".repeat(depth))))],
  ["groups in a payload", () => Buffer.concat(depths.map((depth) => nest(`m${"g".repeat(depth)}`)))],
  ["a payload in groups", () => Buffer.concat(depths.map((depth) => nest(`${"g".repeat(depth)}m`)))],
  ["mixed nesting", () => Buffer.concat(fc.sample(fc.stringMatching(/^[mg]{8,14}$/), 300).map((kinds) => nest(kinds)))],
  ["100 groups", () => nest("g".repeat(100))],
  ["100,000 messages", () => deepMessage(100_000)],
])("decodeRaw equals protoc on %s", (_, make) => {
  const bytes = make();
  expect(decodeRaw(bytes)).toBe(protocOutput({}, ["--decode_raw"], bytes));
});

test.each([
  ...["", "00", "0001", "0c", "0b", "0b14", "0e", "08", "0a0100ff", "888080807f01", "88808080800001", "808080801001"],
  ...["08ffffffffffffffffff7f", "08ffffffffffffffffffff01", "0a8080808000", "0a808080808000", "0a8080808010"],
  toHex(nest("g".repeat(101))),
])("decodeRaw takes or refuses %s as protoc does", (hex) => {
  expect(outcome(() => decodeRaw(fromHex(hex)))).toBe(outcome(() => protocOutput({}, ["--decode_raw"], fromHex(hex))));
});
