import { fromHex, Reader, toHex, Writer } from "barewire";
import { describe, expect, test } from "vitest";
import { refusal } from "../helpers/wire.ts";

test.each<[string, (writer: Writer) => Writer, string]>([
  ["fields in the order given, zeros too", (w) => w.int32(2, 0).string(1, "").int32(2, 0), "10000a001000"],
  ["the highest field number", (w) => w.bool(536_870_911, true), "f8ffffff0f01"],
  ["an empty message", (w) => w.message(1, () => {}), "0a00"],
  ["a message from bytes", (w) => w.message(3, fromHex("089601")), "1a03089601"],
  ["groups in groups", (w) => w.group(1, (outer) => outer.group(2, (inner) => inner.int32(3, 7))), "0b131807140c"],
  ["a group from bytes", (w) => w.group(1, fromHex("1007")), "0b10070c"],
  ["a packed typed array", (w) => w.packed(4, "int32", Int32Array.of(3, 270, 7)), "2204038e0207"],
  ["raw bytes", (w) => w.raw(fromHex("ff00")), "ff00"],
])("writes %s", (_, write, hex) => {
  expect(toHex(write(new Writer()).finish())).toBe(hex);
});

test.each([122, 123, 124, 125, 126, 128, 16_378, 16_381, 16_384, 2 ** 21])("nests a value of %i bytes", (size) => {
  const payload = Uint8Array.from({ length: size }, (_, index) => index % 251);
  const inner = new Writer().bytes(3, payload).finish();
  const expected = new Writer().bytes(1, new Writer().bytes(2, inner).finish()).finish();
  const bytes = new Writer().message(1, (a) => a.message(2, (b) => b.bytes(3, payload))).finish();
  expect(Buffer.compare(bytes, expected)).toBe(0);
});

test.each([0, -1, 1.5, 2 ** 29, 2 ** 32 + 1, NaN, "1"])("refuses the field number %o", (number) => {
  expect(refusal(() => new Writer().int32(number as number, 1)).code).toBe("invalid-value");
});

test.each<[string, (writer: Writer) => unknown, string, string]>([
  [
    "a nested value",
    (w) => w.message(5, (a) => a.bool(1, true).group(3, (b) => b.uint32(2, -1))),
    "invalid-value",
    "5.3.2",
  ],
  ["a packed value", (w) => w.packed(4, "uint32", [1, 2, -3]), "invalid-value", "4[2]"],
  ["a string as a list", (w) => w.packed(4, "int64", "123"), "invalid-value", "4"],
  ["an async function", (w) => w.message(2, async () => {}), "misuse", "2"],
  ["finish inside a message", (w) => w.message(2, (inner) => inner.finish()), "misuse", "2"],
  ["reset inside a group", (w) => w.group(2, (inner) => inner.reset()), "misuse", "2"],
])("refuses %s and stays usable", (_, write, code, path) => {
  const writer = new Writer().int32(1, 1);
  expect(refusal(() => write(writer))).toMatchObject({ code, path });
  expect(toHex(writer.int32(1, 2).finish())).toBe("08010802");
});

test("the caller's own error passes through, and leaves nothing", () => {
  const writer = new Writer();
  expect(() => writer.message(1, (inner) => inner.int32(1, 1).string(2, JSON.parse("{")))).toThrow(SyntaxError);
  expect(writer.finish()).toHaveLength(0);
});

test("finish gives an exact buffer that later writes leave alone", () => {
  const writer = new Writer();
  const first = writer.int32(1, 150).finish();
  expect(toHex(writer.int32(2, 1).finish())).toBe("1001");
  new Writer().string(1, "overwrite").finish();
  expect(first.constructor).toBe(Uint8Array);
  expect(toHex(first.buffer)).toBe("089601");
});

test("view and reset reuse one buffer", () => {
  const writer = new Writer();
  const first = writer.int32(1, 150).view();
  expect(toHex(first)).toBe("089601");
  const second = writer.reset().int32(2, 1).view();
  expect(toHex(second)).toBe("1001");
  expect(second.buffer).toBe(first.buffer);
});

test("writers that are open at the same time share nothing", () => {
  new Writer().string(1, "leaves a spare buffer").finish();
  const [a, b] = [new Writer(), new Writer()];
  a.int32(1, 1);
  b.int32(2, 2);
  expect([toHex(a.finish()), toHex(b.finish())]).toEqual(["0801", "1002"]);
});

test("a field number keeps all its bits", () => {
  for (let bits = 1; bits <= 29; bits++) {
    const reader = new Reader(new Writer().bool(2 ** bits - 1, true).finish());
    expect([reader.next(), reader.field]).toEqual([true, 2 ** bits - 1]);
  }
});

describe.each(["message", "group"])("a function given to %s", (method) => {
  const inner = () => new Writer().int32(1, 5);

  test.each([
    ["bytes", () => inner().finish()],
    ["a buffer", () => inner().finish().buffer],
    ["a list of bytes", () => [1, 2].map(() => inner().finish())],
    ["another writer", inner],
    ["another writer, after writing", (writer) => writer.int32(2, 1) && inner()],
  ])("may not return %s, which would be lost", (_, write) => {
    const writer = new Writer().int32(9, 1);
    expect(refusal(() => writer[method](1, write))).toMatchObject({ code: "misuse", path: "1" });
    expect(toHex(writer.finish())).toBe("4801");
  });

  test.each([
    ["what map gives", (writer) => [5].map((value) => writer.int32(1, value)), "0805"],
    ["a failed condition", () => null, ""],
    ["bytes that it has written", (writer) => writer.raw(inner().finish()) && inner().finish(), "0805"],
  ])("may return %s", (_, write, hex) => {
    expect(new Writer()[method](1, write).finish()).toEqual(new Writer()[method](1, fromHex(hex)).finish());
  });
});

test("writers that are open at once never share a buffer, in any order of finishing", () => {
  const text = (index) => `${index}`.repeat(40 * index);
  for (const order of [
    [0, 1, 2],
    [2, 1, 0],
    [1, 0, 2],
    [0, 1, 2],
  ]) {
    const writers = order.map((_, index) => new Writer().string(1, text(index)));
    for (const index of order) {
      const reader = new Reader(writers[index].finish());
      new Writer().string(1, "x".repeat(200)).finish();
      expect(reader.next() && reader.string()).toBe(text(index));
    }
  }
});
