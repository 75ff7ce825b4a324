import { runInNewContext } from "node:vm";
import { field, fromHex, message, readFields, toHex, Writer } from "barewire";
import { expect, test } from "vitest";

const hex = "0a02c3a9150000c03f189601";
const padded = fromHex(`ffff${hex}ffff`);
const shared = new SharedArrayBuffer(12);
new Uint8Array(shared).set(fromHex(hex));
const Sample = message("Sample", { s: field(1, "string"), f: field(2, "float"), n: field(3, "int32") });

test.each([
  ["an ArrayBuffer", fromHex(hex).buffer],
  ["a SharedArrayBuffer", shared],
  ["a pooled Buffer", Buffer.from(hex, "hex")],
  ["a subarray", padded.subarray(2, 14)],
  ["a DataView at an offset", new DataView(padded.buffer, 2, 12)],
  ["a Uint16Array at an offset", new Uint16Array(padded.buffer, 2, 6)],
  ["another realm's view", runInNewContext("Uint8Array.from(padded).subarray(2, 14)", { padded })],
  ["another realm's buffer", runInNewContext("Uint8Array.from(padded).slice(2, 14).buffer", { padded })],
])("%s is byte input", (_, input) => {
  expect(toHex(input)).toBe(hex);
  expect(toHex(new Writer().bytes(1, input).finish())).toBe(`0a0c${hex}`);
  expect(readFields(input)[0].value).toStrictEqual(fromHex("c3a9"));
  expect(Sample.decode(input)).toEqual({ s: "é", f: 1.5, n: 150 });
});

test.each([["0801"], [[8, 1]], [2], [null], [undefined], [{ length: 0 }]])("%j is not", (input) => {
  for (const take of [toHex, readFields, Sample.decode]) {
    expect(() => take(input as never)).toThrow(expect.objectContaining({ name: "BytesError", code: "not-bytes" }));
  }
});
