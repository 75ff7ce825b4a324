// Runs of 32-bit varints have loops of their own. Writing and reading each value alone says what the results must be.
import { encodeVarint, Reader, Writer } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";

function readRun(content, type) {
  // The bytes after the run would complete a cut varint, if they were read.
  const reader = new Reader(new Writer().bytes(1, content).int32(2, 1).finish());
  reader.next();
  return reader.packed(type);
}

test.each([
  ["int32", (bits) => bits | 0, (value) => value],
  ["uint32", (bits) => bits >>> 0, (value) => value],
  ["sint32", (bits) => bits | 0, (value) => (value < 0 ? -2 * value - 1 : 2 * value)],
])("a run of %s has the bytes of its values, whatever their sizes", (type, fromBits, toVarint) => {
  const edges = fc.constantFrom(0, 63, 64, 127, 128, 8191, 8192, 16_383, 16_384, -1, -64, -65, 2 ** 31 - 1, -(2 ** 31));
  const item = fc.oneof(edges, fc.nat(127), fc.nat(16_383), fc.integer()).map(fromBits);
  const runs = fc.oneof(fc.array(item), fc.array(item, { minLength: 200, maxLength: 600 }));
  const property = fc.property(runs, (values) => {
    const content = Uint8Array.from(values.flatMap((value) => [...encodeVarint(toVarint(value))]));
    expect(new Writer().packed(1, type, values).finish()).toEqual(new Writer().bytes(1, content).finish());
    expect(readRun(content, type)).toEqual(values);
    expect(() => readRun(Uint8Array.of(...content, 0x80), type)).toThrow("expected a whole varint");
  });
  fc.assert(property, { numRuns: 60 });
});

test("a run of more than 2^25 numbers is read whole", () => {
  const count = 2 ** 25 + 3;
  const content = new Uint8Array(count + 1).fill(7);
  content.set([0x96, 0x01], count - 1);
  const values = readRun(content, "int32");
  expect([values.length, values.findIndex((value) => value !== 7), values.at(-1)]).toEqual([count, count - 1, 150]);
});
