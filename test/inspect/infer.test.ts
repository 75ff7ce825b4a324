import * as barewire from "barewire";
import { inferSchema } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { protocOutput } from "../helpers/protoc.ts";
import intents from "../vectors/intents.json";

const { fromHex, toHex, Writer } = barewire;
const requests = intents.vectors.map(({ hex }) => fromHex(hex));

/** Runs the printed declarations, without their types. */
function declared(samples) {
  const source = inferSchema(samples, { format: "typescript" })
    .replace(/^import (.*) from "barewire"/, "const $1 = barewire")
    .replace(/type Infer, |^export type .*|export /gm, "");
  return new Function("barewire", `${source}; return Message`)(barewire);
}

function protocText(samples) {
  const files = { "a.proto": inferSchema(samples) };
  return samples.map((input) => protocOutput(files, ["--decode=Message", "a.proto"], input)).join("");
}

test("the types of signed requests write each one back", () => {
  const Message = declared(requests);
  for (const bytes of requests) expect(toHex(Message.encode(Message.decode(bytes)))).toBe(toHex(bytes));
});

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

test("the types decode every sample, however mixed they are", () => {
  const number = fc.integer({ min: 1, max: 3 });
  const { sample } = fc.letrec((tie) => ({
    sample: fc.array(tie("field"), { maxLength: 4 }).map((fields) => Buffer.concat(fields)),
    field: fc
      .oneof(
        { maxDepth: 3 },
        fc.tuple(number, fc.constantFrom("int32", "fixed32", "double"), fc.nat(300)),
        fc.tuple(number, fc.constant("string"), fc.string({ maxLength: 4 })),
        fc.tuple(number, fc.constant("bytes"), fc.uint8Array({ maxLength: 8 })),
        fc.tuple(number, fc.constantFrom("message", "group"), tie("sample")),
      )
      .map(([field, type, value]) => new Writer()[type](field, value).finish()),
  }));
  const property = fc.property(fc.array(sample, { minLength: 1, maxLength: 4 }), (samples) => {
    const Message = declared(samples);
    for (const bytes of samples) expect(() => Message.decode(bytes)).not.toThrow();
  });
  fc.assert(property, { numRuns: 500 });
});

test("bad samples and names are refused", () => {
  expect(() => inferSchema([])).toThrow("at least one sample");
  expect(() => inferSchema([fromHex("0801"), fromHex("0a05")])).toThrow("sample 2 is not a valid message");
  expect(() => inferSchema(requests, { name: 'A"); evil("' })).toThrow("name must be");
});
