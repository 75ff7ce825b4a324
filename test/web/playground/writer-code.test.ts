import { fromHex, toHex, Writer } from "barewire";
import { explain } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { writerCode } from "../../../web/playground/worker/writer-code.ts";
import { vectors } from "../../vectors/hard-cases.json";
import intents from "../../vectors/intents.json";

const codeFor = (bytes, as?) => writerCode(bytes, explain(bytes, undefined, { as }).fields);
const run = (code) =>
  new Function("Writer", "fromHex", `${code.replace(/^import.*/, "")} return bytes`)(Writer, fromHex);

test("the code reads as if written by hand", () => {
  expect(
    codeFor(fromHex("0803 12040a026869 088100"), { 1: "sint32" }),
  ).toBe(`import { fromHex, Writer } from "barewire";

const bytes = new Writer()
  .sint32(1, -2)
  .message(2, (inner) => inner
    .string(1, "hi"))
  .raw(fromHex("088100"))
  .finish();
`);
});

test("it rebuilds any bytes exactly, broken ones too", () => {
  const samples = [...vectors, ...intents.vectors].map(({ hex }) => fromHex(hex)).filter(({ length }) => length < 400);
  const damaged = fc
    .tuple(fc.constantFrom(...samples), fc.nat(), fc.nat(255), fc.nat(3))
    .map(([bytes, at, byte, cut]) => bytes.slice(0, bytes.length - cut).fill(byte, at % 400, (at % 400) + 1));
  const property = fc.property(fc.oneof(damaged, fc.uint8Array()), (bytes) => {
    expect(toHex(run(codeFor(bytes)))).toBe(toHex(bytes));
  });
  fc.assert(property, { numRuns: 2000, examples: samples.map((bytes) => [bytes]) });
});
