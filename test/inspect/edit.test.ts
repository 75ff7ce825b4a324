import { enumeration, field, fromHex, message, oneof, readFields, repeated, toHex, Writer } from "barewire";
import { edit } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";

const Row = message("Row", {
  pick: oneof({ left: field(1, "sint32"), right: field(2, "sint32") }),
  role: field(3, enumeration("Role", { GUEST: 0, ADMIN: 1 })),
  marks: repeated(4, "int32"),
  firstChild: field(5, () => Row),
});

test.each([
  ["188100 0801 1002", "1", { set: 0 }, "188100 0800 1002"],
  ["0801", "1", { set: "-1" }, "08ffffffffffffffffff01"],
  ["0a03 120161 188100", "1.2", { set: "hello" }, "0a07 120568656c6c6f 188100"],
  ["8a00 8200 1001", "1.2", { set: 300 }, "8a00 8300 10ac02"],
  ["0b 1001 0c", "1.2", { set: 300 }, "0b 10ac02 0c"],
  ["0a021001 0a021002", "1[1].2", { remove: true }, "0a021001 0a00"],
  ["0801 1002 0803", "1", { remove: true }, "1002"],
  ["0801 1803", "1", { add: 2 }, "0801 0802 1803"],
  ["0801 1803", "2.1", { set: "1.5", type: "float" }, "0801 1205 0d0000c03f 1803"],
  ["", "1", { set: "ff00", type: "hex" }, "0a02ff00"],
  ["", "1", { set: "2: 7", type: "message" }, "0a021007"],
])("in %s, %s %j gives %s", (before, path, change, after) => {
  expect(edit(fromHex(before), path, change)).toEqual(fromHex(after));
});

test.each([
  ["", "first_child.role", { set: "ADMIN" }, "2a021801"],
  ["2a00", "firstChild", { set: { role: 1 } }, "2a021801"],
  ["1002", "left", { set: -1 }, "1002 0801"],
  ["220101", "marks", { set: "3, 270" }, "2203038e02"],
])("with a codec, in %s, %s %j gives %s", (before, path, change, after) => {
  expect(edit(fromHex(before), path, change, Row)).toEqual(fromHex(after));
});

test.each([
  ["0801 0802", "1", { set: 1 }, "choose one, as in 1[0]"],
  ["0801", "1[1]", { set: 1 }, "only 1 times"],
  ["0801", "2", { remove: true }, "no such field"],
  ["0801", "1.1", { set: 1 }, "no message"],
  ["0a01ff", "1.1", { set: 1 }, "no message"],
  ["0d00000000", "1", { set: 1 }, "name the value's type"],
  ["", "1", { set: "5" }, "name the value's type"],
  ["0801", "1", { set: 2 ** 31, type: "int32" }, "2^31-1"],
  ["0801", "name", { set: 1 }, "names need a type"],
  ["0801", "1", { remove: false }, "expected a change"],
  ["0a05", "1", { remove: true }, "cut short"],
])("in %s, %s %j is refused", (before, path, change, cause) => {
  expect(() => edit(fromHex(before), path, change)).toThrow(cause);
});

test("setting a nested value is writing the same message with that value", () => {
  const build = (text, other) =>
    new Writer()
      .bytes(9, other)
      .message(1, (a) => a.message(2, (b) => b.string(3, text).bytes(1, other)))
      .finish();
  const text = fc.string({ maxLength: 300, size: "max" });
  fc.assert(
    fc.property(text, text, fc.uint8Array(), (before, after, other) => {
      expect(toHex(edit(build(before, other), "1.2.3", { set: after }))).toBe(toHex(build(after, other)));
      expect(readFields(edit(build(before, other), "1", { remove: true }))).toMatchObject([{ number: 9 }]);
    }),
  );
});
