import * as barewire from "barewire";
import { inferSchema } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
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

test("the types of signed requests write each one back", () => {
  const Message = declared(requests);
  for (const bytes of requests) expect(toHex(Message.encode(Message.decode(bytes)))).toBe(toHex(bytes));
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
