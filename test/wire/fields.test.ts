import { fromHex, readFields, toHex, type WireField, WireType, Writer } from "barewire";
import { expect, test } from "vitest";
import { vectors } from "../vectors/documented.json";
import { vectors as cases } from "../vectors/hard-cases.json";

test.each([
  ["089601", 0, 150n, [1, 1, 3, 3]],
  ["09ffffffffffffffff", 1, 2n ** 64n - 1n, [1, 1, 9, 9]],
  ["0a026869", 2, fromHex("6869"), [1, 2, 4, 4]],
  ["0b0c", 3, [], [1, 1, 1, 2]],
  ["0b10070c", 3, [expect.objectContaining({ number: 2, value: 7n, start: 1, end: 3 })], [1, 1, 3, 4]],
  ["0dffffffff", 5, 2 ** 32 - 1, [1, 1, 5, 5]],
  // Padding in a tag, a value or a length shows in the offsets.
  ["8800 818000", 0, 1n, [2, 2, 5, 5]],
  ["0a 8100 61", 2, fromHex("61"), [1, 3, 4, 4]],
])("lists %s", (hex, wireType, value, [tagEnd, valueStart, valueEnd, end]) => {
  expect(readFields(fromHex(hex))).toEqual([
    { number: 1, wireType, value, start: 0, tagEnd, valueStart, valueEnd, end },
  ]);
});

function rebuild(writer: Writer, fields: WireField[]): Writer {
  for (const field of fields) {
    if (field.wireType === WireType.LEN) writer.bytes(field.number, field.value);
    else if (field.wireType === WireType.I32) writer.fixed32(field.number, field.value);
    else if (field.wireType === WireType.SGROUP) writer.group(field.number, (inner) => rebuild(inner, field.value));
    else writer[field.wireType === WireType.I64 ? "fixed64" : "uint64"](field.number, field.value);
  }
  return writer;
}

test.each([...vectors, ...cases.filter((c) => !c.protocRefuses)].map(({ hex }) => hex))(
  "loses nothing of %s",
  (hex) => {
    const fields = readFields(fromHex(hex));
    expect(toHex(rebuild(new Writer(), fields).finish())).toBe(hex);
    expect(fields.map(({ start, end }) => hex.slice(start * 2, end * 2)).join("")).toBe(hex);
  },
);
