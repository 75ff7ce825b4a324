// The rules that decide which value wins, where a wrong one would pass in silence.
import { enumeration, field, fromHex, map, message, oneof, optional, repeated, required, toHex } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomSchemaWithValues } from "../helpers/random-schema.ts";
import { refusal } from "../helpers/wire.ts";

const Needs = message("Needs", { id: required(1, "int32") });
const Holder = message("Holder", {
  byId: map(1, "int32", Needs),
  pick: oneof({ needs: field(2, Needs), plain: field(3, "int32") }),
});

test.each([
  ["a later oneof member", "1200 1801", { byId: new Map(), pick: { case: "plain", value: 1 } }],
  ["a later map entry", "0a0408011200 0a06080112020807", { byId: new Map([[1, { id: 7 }]]) }],
])("a message that lacks a required field does no harm if %s replaces it", (_, hex, value) => {
  expect(Holder.decode(fromHex(hex))).toEqual(value);
});

test.each(["1801 1200", "0a020801", "0a06080112020807 0a0408011200"])("%s is partial", (hex) => {
  expect(refusal(() => Holder.decode(fromHex(hex)))).toMatchObject({ code: "missing-field", path: "Needs.id" });
  const value = Holder.decode(fromHex(hex), { allowPartial: true });
  expect(value.pick?.value ?? value.byId.get(1)).toEqual({});
});

test("a required field with an inherited name is not there by inheritance", () => {
  const Named = message("Named", { constructor: required(1, "int32") });
  expect(refusal(() => Named.encode({})).code).toBe("missing-field");
  expect(refusal(() => Named.decode(fromHex(""))).code).toBe("missing-field");
});

const mapOf = (keyType, keys) =>
  message("M", { m: map(1, keyType, "bool") }).encode({ m: new Map(keys.map((key) => [key, true])) });

test.each([
  ["int64", [1n, 1]],
  ["uint64", ["1", 1n]],
  ["sfixed64", ["-01", -1]],
  ["sint64", ["0", "-0"]],
  ["string", ["\ud800", "\ufffd"]],
  ["string", ["a\udc00", "a\udc01"]],
])("a map with %s keys may not hold one key in two forms (%#)", (keyType, keys) => {
  expect(refusal(() => mapOf(keyType, keys))).toMatchObject({
    code: "invalid-value",
    reason: expect.stringMatching(/twice/),
  });
});

test("different keys may come in different forms", () => {
  expect(mapOf("int64", [1, "2", 3n])).toEqual(mapOf("int64", [1n, 2n, 3n]));
});

test("a Map behind a Proxy is written if the proxy forwards its methods, and refused if not", () => {
  const Flags = message("Flags", { m: map(1, "int32", "bool") });
  const entries = new Map([[1, true]]);
  const get = (target, key) => (typeof target[key] === "function" ? target[key].bind(target) : target[key]);
  expect(toHex(Flags.encode({ m: new Proxy(entries, { get }) }))).toBe("0a0408011001");
  expect(refusal(() => Flags.encode({ m: new Proxy(entries, {}) }))).toMatchObject({
    code: "invalid-value",
    path: "m",
  });
});

test("a wrapper cannot be a field's type, as its own encode and decode would be passed by", () => {
  const { name, fields, encode, decode } = Needs;
  const Outer = message("Outer", { inner: optional(1, { name, fields, encode, decode }) });
  expect(refusal(() => Outer.encode({})).code).toBe("invalid-declaration");
});

const Closed = enumeration("Closed", { A: 0, B: 1 }, { closed: true });
const Coded = message("Coded", { byId: map(1, "int32", Closed), list: repeated(2, Closed) });

test.each([
  ["an unknown field in an entry with no value is dropped", "0a04 0805 1801", [[5, 0]]],
  ["an entry's last value counts", "0a06 0805 1063 1001", [[5, 1]]],
  ["an entry whose last value the enum lacks is unknown", "0a06 0805 1001 1063", []],
])("%s", (_, hex, entries) => {
  const { byId, $unknown } = Coded.decode(fromHex(hex));
  expect({ byId, $unknown }).toEqual({ byId: new Map(entries), $unknown: entries.length ? undefined : [fromHex(hex)] });
});

test("the numbers that a closed enum turns away from one run share a buffer", () => {
  expect(Coded.decode(fromHex("1203 090108")).$unknown).toEqual([fromHex("1009 1008")]);
});

test("an array is no type", () => {
  expect(refusal(() => message("M", { a: field(1, ["string"]) }).fields).code).toBe("invalid-declaration");
});

test("a required field that the encoder cannot see is missing, and a class's getter is seen under any name", () => {
  expect(refusal(() => Needs.encode(Object.defineProperty({}, "id", { value: 1 }))).code).toBe("missing-field");
  class Money {
    get valueOf() {
      return 7;
    }
  }
  expect(toHex(message("M", { valueOf: field(1, "int32") }).encode(new Money()))).toBe("0807");
});

/** The same value, with the keys of every message in reverse order. */
function reversed(value) {
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, reversed(item)]));
  if (Array.isArray(value)) return value.map(reversed);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, item]) => [key, reversed(item)])
      .reverse(),
  );
}

test("the order of keys never changes the bytes, in any schema", () => {
  const property = fc.property(randomSchemaWithValues(3), ({ type, values }) => {
    for (const value of values) expect(type.encode(reversed(value))).toEqual(type.encode(value));
  });
  fc.assert(property, { numRuns: 100 });
});
