import { decodeVarint, encodeVarint, fromHex, Reader, toHex, Writer } from "barewire";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { refusal } from "../helpers/wire.ts";

function at(bytes: Uint8Array): Reader {
  const reader = new Reader(bytes);
  reader.next();
  return reader;
}

// biome-ignore format: a row for each type
const bounds: [type: string, tag: string, ...cases: [value: unknown, hex: string][]][] = [
  ["int32", "08", [0, "00"], [127, "7f"], [128, "8001"], [2 ** 31 - 1, "ffffffff07"],
    [-1, "ffffffffffffffffff01"], [-(2 ** 31), "80808080f8ffffffff01"]],
  ["uint32", "08", [0, "00"], [16_383, "ff7f"], [16_384, "808001"], [2 ** 32 - 1, "ffffffff0f"]],
  ["sint32", "08", [0, "00"], [-1, "01"], [1, "02"], [2 ** 31 - 1, "feffffff0f"], [-(2 ** 31), "ffffffff0f"]],
  ["bool", "08", [false, "00"], [true, "01"]],
  ["int64", "08", [0n, "00"], [2n ** 63n - 1n, "ffffffffffffffff7f"], [-(2n ** 63n), "80808080808080808001"]],
  ["uint64", "08", [0n, "00"], [2n ** 32n, "8080808010"], [2n ** 64n - 1n, "ffffffffffffffffff01"]],
  ["sint64", "08", [-1n, "01"], [2n ** 63n - 1n, "feffffffffffffffff01"], [-(2n ** 63n), "ffffffffffffffffff01"]],
  ["fixed32", "0d", [0, "00000000"], [1, "01000000"], [2 ** 32 - 1, "ffffffff"]],
  ["sfixed32", "0d", [-1, "ffffffff"], [2 ** 31 - 1, "ffffff7f"], [-(2 ** 31), "00000080"]],
  ["float", "0d", [-0, "00000080"], [2 ** -149, "01000000"], [2 ** 128 - 2 ** 104, "ffff7f7f"],
    [-Infinity, "000080ff"], [NaN, "0000c07f"]],
  ["fixed64", "09", [1n, "0100000000000000"], [2n ** 64n - 1n, "ffffffffffffffff"]],
  ["sfixed64", "09", [2n ** 63n - 1n, "ffffffffffffff7f"], [-(2n ** 63n), "0000000000000080"]],
  ["double", "09", [-0, "0000000000000080"], [Number.MIN_VALUE, "0100000000000000"],
    [Number.MAX_VALUE, "ffffffffffffef7f"], [Infinity, "000000000000f07f"], [NaN, "000000000000f87f"]],
  ["string", "0a", ["", "00"], ["\0", "0100"], ["\ufeffa", "04efbbbf61"], ["\u{10ffff}", "04f48fbfbf"]],
  ["bytes", "0a", [new Uint8Array(0), "00"], [Uint8Array.of(0, 255), "0200ff"]],
];

describe.each(bounds.map(([type, tag, ...cases]) => ({ type, tag, cases })))("$type", ({ type, tag, cases }) => {
  test.each(cases)("%o is %s, and any cut of it is refused", (value, hex) => {
    const bytes = new Writer()[type](1, value).finish();
    expect(toHex(bytes)).toBe(tag + hex);
    expect(at(bytes)[type]()).toEqual(value);
    for (let end = 1; end < bytes.length; end++) {
      expect(refusal(() => at(bytes.subarray(0, end))[type]()).code).toBe("truncated");
    }
  });

  if (tag === "0a") return;

  test.each([0, 1, 200])("a packed run of its bounds, %i times over", (times) => {
    const run = Array.from({ length: times }, () => cases).flat();
    const values = run.map(([value]) => value);
    const bytes = new Writer().packed(1, type, values).finish();
    expect(toHex(bytes)).toBe(toHex(new Writer().bytes(1, fromHex(run.map(([, hex]) => hex).join(""))).finish()));
    expect(at(bytes).packed(type)).toEqual(values);
  });
});

const signed32 = [2 ** 31, -(2 ** 31) - 1, 1.5, NaN, "1", 1n, null];
const unsigned32 = [2 ** 32, -1, 0.5, Infinity, "1", undefined];
const signed64 = [2n ** 63n, -(2n ** 63n) - 1n, 2 ** 53, -(2 ** 53), 1.5, "9223372036854775808", "", " 1", "0x1", true];
const unsigned64 = [2n ** 64n, -1n, -1, "-1", 2 ** 53, 0.5, "1.0", "1e3", null];

// biome-ignore format: a row for each family
test.each(Object.entries({
  int32: signed32, sint32: signed32, sfixed32: signed32,
  uint32: unsigned32, fixed32: unsigned32,
  int64: signed64, sint64: signed64, sfixed64: signed64,
  uint64: unsigned64, fixed64: unsigned64,
  float: [1e39, -1e39, "1", 1n], double: ["1", 1n, null],
  bool: [0, 1, "true"], string: [1, null, Uint8Array.of(1)], bytes: ["00", [1], 3],
}))("%s refuses what it cannot hold, and writes nothing", (type, values) => {
  for (const value of values) {
    const writer = new Writer().bool(1, true);
    expect(refusal(() => writer[type](2, value))).toMatchObject({ code: "invalid-value", path: "2" });
    expect(refusal(() => writer.packed(2, type, [value])).code).toBe("invalid-value");
    expect(toHex(writer.finish())).toBe("0801");
  }
});

test.each(["int64", "uint64", "sint64", "fixed64", "sfixed64"])("%s takes a safe integer or a string too", (type) => {
  const integers = /^[uf]/.test(type) ? fc.maxSafeNat() : fc.maxSafeInteger();
  fc.assert(
    fc.property(integers, (value) => {
      for (const form of [value, `${value}`]) {
        expect(at(new Writer()[type](1, form).finish())[type]()).toBe(BigInt(value));
      }
    }),
  );
});

test.each(["a", "é", "漢", "🦊", "\ud83e", "\udd8a"])("strings of %j match Buffer at every length", (unit) => {
  for (const length of [...Array(140).keys(), 5461, 5462, 16_383, 16_384]) {
    for (const text of [unit.repeat(length), "a".repeat(length) + unit]) {
      const expected = Buffer.from(text);
      const bytes = new Writer().string(1, text).finish();
      expect(toHex(bytes)).toBe(`0a${toHex(encodeVarint(expected.length))}${expected.toString("hex")}`);
      expect(at(bytes).string()).toBe(expected.toString());
    }
  }
});

test.each(["80", "c080", "c3", "e08080", "e6bc", "eda080", "f0808080", "f4908080", "ff"])("%s is not UTF-8", (hex) => {
  for (const padding of ["", "61".repeat(200)]) {
    const bytes = new Writer()
      .bytes(1, fromHex(padding + hex))
      .raw(fromHex("808001"))
      .finish();
    expect(refusal(() => at(bytes).string()).code).toBe("invalid-utf8");
  }
});

test.each([
  ["int32", "08ffffffff0f", -1],
  ["uint32", "088580808010", 5],
  ["bool", "088080808010", true],
  ["int64", "0881808000", 1n],
])("%s reads the wide or padded varint in %s", (type, hex, value) => {
  expect(at(fromHex(hex))[type]()).toBe(value);
});

test("a bare varint takes a byte for each seven bits, and reads back at an offset", () => {
  for (let bits = 1; bits <= 64; bits++) {
    for (const value of [2n ** BigInt(bits - 1), 2n ** BigInt(bits) - 1n]) {
      expect(decodeVarint(Uint8Array.of(0xff, ...encodeVarint(value)), 1)).toEqual({
        value,
        length: Math.ceil(bits / 7),
      });
    }
  }
  expect(toHex(encodeVarint(-1))).toBe("ffffffffffffffffff01");
  expect(refusal(() => encodeVarint(2n ** 64n)).code).toBe("invalid-value");
  expect(refusal(() => decodeVarint(fromHex("01"), 1)).code).toBe("truncated");
});
