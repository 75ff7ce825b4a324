import { fromHex } from "barewire";
import { inferSchema } from "barewire/inspect";
import { expect, test } from "vitest";
import { protocOutput } from "../helpers/protoc.ts";
import intents from "../vectors/intents.json";

const requests = intents.vectors.map(({ hex }) => fromHex(hex));

function protocText(samples) {
  const files = { "a.proto": inferSchema(samples) };
  return samples.map((input) => protocOutput(files, ["--decode=Message", "a.proto"], input)).join("");
}

test("protoc knows all the fields of signed requests by their inferred types", () => {
  const text = protocText(requests);
  expect(text).toContain('field1: "usd"');
  expect(text).not.toMatch(/^\s*\d/m);
});

test.each([
  [["0801", "0802"], "  int64 field1 = 1;"],
  [["0800"], "optional int64 field1 = 1;"],
  [["08010802"], "repeated int64 field1 = 1 [packed = false];"],
  [["0801", "0a020102"], "repeated int64 field1 = 1;"],
  [["0a026869", "0a01ff"], "bytes field1 = 1;"],
  [["0b10070c"], "Message_1 field1 = 1 [features.message_encoding = DELIMITED];"],
  [["0801", "0d01000000"], "int64 field1 = 1; // also seen with another wire type"],
  [["c0a30901"], "// int64 field19000 = 19000;"],
])("%j gives %s, which protoc takes", (hexes, line) => {
  const samples = hexes.map(fromHex);
  expect(inferSchema(samples)).toContain(line);
  expect(protocText(samples)).not.toBe("");
});
