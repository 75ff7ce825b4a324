import { field, fromHex, map, message, oneof, optional, repeated, Writer } from "barewire";
import { diff, formatDiff } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";

const Row = message("Row", {
  count: field(1, "sint32"),
  age: optional(2, "int32"),
  marks: repeated(3, "int32"),
  child: field(4, () => Row),
  totals: map(5, "int32", "int32"),
  pick: oneof({ left: field(6, "int32"), right: field(7, "int32") }),
  title: field(8, "string"),
});

const summary = ({ verdict, differences }) =>
  [verdict, ...differences.map(({ path, reason }) => `${path} ${reason}`.trim())].join("; ");

test.each([
  ["0801", "0801", "same-bytes", "same-bytes"],
  ["0801 1002", "1002 0801", "same-meaning; order", "same-meaning; order"],
  ["0801", "088100", "same-meaning; 1 padding", "same-meaning; count padding"],
  ["0801", "880001", "same-meaning; 1 padding", "same-meaning; count padding"],
  ["0800", "", "undecided; 1 default", "same-meaning; count default"],
  ["1000", "", "undecided; 2 default", "different; age value"],
  ["1801 1802", "1a020102", "undecided; 3 packing", "same-meaning; marks packing"],
  ["0805 0801", "0801", "undecided; 1 duplicate", "same-meaning; count duplicate"],
  ["1805 1801", "1801", "undecided; 3 duplicate", "different; marks[0] value; marks[1] value"],
  ["2204 0801 1002", "2204 1002 0801", "undecided; 4 order", "same-meaning; child order"],
  ["2202 0801 2202 1002", "2204 0801 1002", "undecided; 4 duplicate", "same-meaning; child duplicate"],
  [
    "2202 0801 2202 1002",
    "2204 0801 1003",
    "different; 4[0].2 value; 4[1] value",
    "different; child duplicate; child.age value",
  ],
  ["2a020801 2a020802", "2a020802 2a020801", "undecided; 5 order", "same-meaning; totals order"],
  ["2202 0801", "2202 0802", "different; 4.1 value", "different; child.count value"],
  ["4202 6869", "4202 686f", "different; 8 value", "different; title value"],
  ["0801", "0801 4801", "different; 9 value", "different; 9 value"],
])("%s against %s is %s, and with a codec %s", (a, b, untyped, typed) => {
  expect(summary(diff(fromHex(a), fromHex(b)))).toBe(untyped);
  expect(summary(diff(fromHex(a), fromHex(b), Row))).toBe(typed);
});

test.each([
  ["2a020801", "2a04 0801 1000", "same-meaning; totals[1] default"],
  ["3001 3802", "3802", "same-meaning; duplicate"],
  ["3001 3802", "3802 3001", "different; duplicate; left value; right value"],
])("with a codec, %s against %s is %s", (a, b, expected) => {
  expect(summary(diff(fromHex(a), fromHex(b), Row))).toBe(expected);
});

test("with a codec, the verdict agrees with the decoded values", () => {
  const small = fc.integer({ min: 0, max: 1 });
  const entry = fc.tuple(small, small).map(([key, value]) => new Writer().int32(1, key).int32(2, value).finish());
  const { row } = fc.letrec((tie) => ({
    row: fc.array(tie("field"), { maxLength: 3 }).map((fields) => Buffer.concat(fields)),
    field: fc.oneof(
      { maxDepth: 2 },
      fc
        .tuple(fc.constantFrom(1, 2, 3, 6, 7), small)
        .map(([number, value]) => new Writer().int32(number, value).finish()),
      fc.array(small, { maxLength: 2 }).map((values) => new Writer().packed(3, "int32", values).finish()),
      entry.map((bytes) => new Writer().message(5, bytes).finish()),
      tie("row").map((bytes) => new Writer().message(4, bytes).finish()),
    ),
  }));
  const property = fc.property(row, row, row, (a, b, shared) => {
    for (const [x, y] of [
      [a, b],
      [Buffer.concat([a, shared]), Buffer.concat([shared, a])],
      [a, Row.encode(Row.decode(a))],
    ]) {
      const { verdict } = diff(x, y, Row);
      if (verdict === "different") expect(Row.decode(x)).not.toEqual(Row.decode(y));
      else expect(Row.decode(x)).toEqual(Row.decode(y));
    }
  });
  fc.assert(property, { numRuns: 2000 });
});

test("the text gives the verdict and both values, and a broken side is named", () => {
  expect(formatDiff(diff(fromHex("0801"), fromHex("0804"), Row))).toBe(
    "other values\n  count: value: -1 in A, 2 in B\n",
  );
  expect(() => diff(fromHex("0801"), fromHex("0a05"))).toThrow("B is no message");
});

test("60 levels of copies that might merge are compared without doubling the work at each", () => {
  let [a, b] = [fromHex("0801"), fromHex("0802")];
  for (let level = 0; level < 60; level++) {
    a = new Writer().message(3, a).message(3, fromHex("2001")).finish();
    b = new Writer().message(3, b).finish();
  }
  const { verdict, differences } = diff(a, b);
  expect([verdict, differences.length]).toEqual(["different", 61]);
});
