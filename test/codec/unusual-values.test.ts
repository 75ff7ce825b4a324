import { encodeInto, field, getOrDefault, map, message, optional, repeated, required, toHex } from "barewire";
import { expect, test } from "vitest";
import { getField, isDefault } from "../../src/codec/reflect.ts";
import { refusal } from "../helpers/wire.ts";

test.each([
  [field(1, "int32"), [undefined, 0], [1]],
  [field(1, "double"), [0], [-0, Number.NaN]],
  [field(1, "int64"), [0n], [1n]],
  [field(1, "string"), [""], ["0"]],
  [field(1, "bytes"), [new Uint8Array(0)], [Uint8Array.of(0)]],
  [optional(1, "int32"), [undefined], [0]],
  [required(1, "bool"), [undefined], [false]],
  [repeated(1, "int32"), [[]], [[0]]],
  [map(1, "int32", "int32"), [new Map()], [new Map([[0, 0]])]],
])("isDefault holds for just the values that encode leaves out: $label $type", (declared, leftOut, written) => {
  const Holder = message("Holder", { value: declared });
  const verdicts = (value) => [
    isDefault(Holder.fields[0], value),
    Holder.encode({ value }, { allowPartial: true }).length === 0,
  ];
  for (const value of leftOut) expect(verdicts(value)).toEqual([true, true]);
  for (const value of written) expect(verdicts(value)).toEqual([false, false]);
});

test("a field named after an inherited method is absent unless it is set", () => {
  const Odd = message("Odd", { valueOf: optional(1, "int32"), id: field(2, "int32") });
  class Row {
    id = 7;
  }
  expect(toHex(Odd.encode(new Row()))).toBe("1007");
  expect([{}, { valueOf: 3 }].map((value) => getField(value, Odd.fields[0]))).toEqual([undefined, 3]);
});

test("many keys in reverse order are written in the order of their numbers", () => {
  const numbers = Array.from({ length: 20 }, (_, index) => index + 1);
  const Wide = message("Wide", Object.fromEntries(numbers.map((number) => [`f${number}`, field(number, "int32")])));
  const encodeIn = (order) => toHex(Wide.encode(Object.fromEntries(order.map((number) => [`f${number}`, number]))));
  expect(encodeIn(numbers.toReversed())).toBe(encodeIn(numbers));
});

test("encodeInto refuses what is not a codec, and getOrDefault what is not a message", () => {
  const Point = message("Point", { x: field(1, "int32") });
  expect(refusal(() => encodeInto({}, {}, new Uint8Array(8))).code).toBe("invalid-value");
  for (const value of [null, 5]) expect(refusal(() => getOrDefault(Point, value, "x")).code).toBe("invalid-value");
});
