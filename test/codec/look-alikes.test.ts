import { runInNewContext } from "node:vm";
import { clone, encodeInto, field, fromHex, map, message, optional, repeated, toHex } from "barewire";
import { compile } from "barewire/compile";
import { toJson, toText } from "barewire/schema";
import { describe, expect, test } from "vitest";
import { refusal } from "../helpers/wire.ts";

class Table {
  #store = new Map([["a", 1]]);
  get size() {
    return this.#store.size;
  }
  get = (key) => this.#store.get(key);
  has(key) {
    return this.#store.has(key);
  }
  [Symbol.iterator]() {
    return this.#store.entries();
  }
}

const Scores = message("Scores", { byName: map(1, "string", "int32"), list: repeated(2, "int32") });

describe.each([Scores, compile(Scores)])("collections, in engine %#", (Type) => {
  test.each([
    ["a ReadonlyMap with a private store", new Table()],
    ["another realm's Map", runInNewContext('new Map([["a", 1]])')],
  ])("%s gives its entries", (_, byName) => {
    expect(toHex(Type.encode({ byName }, { deterministic: true }))).toBe("0a050a01611001");
    expect(toJson(Type, { byName })).toBe('{"byName":{"a":1}}');
    expect(toText(Type, { byName })).toContain('key: "a"');
    expect(clone(Type, { byName }).byName).toEqual(new Map([["a", 1]]));
  });

  test.each([
    { byName: new Set(["a"]) },
    { byName: new URLSearchParams("a=1&a=2") },
    { byName: Object.create({ get() {} }) },
    { byName: { [Symbol.iterator]: () => ["a"].values() } },
    { list: new Set([1]) },
    { list: { length: 1, 0: 1 } },
    new Table(),
  ])("what would lose its items is refused: %#", (value) => {
    expect(refusal(() => Type.encode(value)).code).toBe("invalid-value");
  });
});

const declareUser = () => message("User", { secret: field(1, "string") });
const redacting =
  ({ encode }) =>
  (value, options) =>
    encode({ ...value, secret: "x" }, options);

describe.each([
  ["an heir", (Type, key, value) => Object.create(Type, { [key]: { value } })],
  ["a Proxy", (Type, key, value) => new Proxy(Type, { get: (target, name) => (name === key ? value : target[name]) })],
  ["a patched codec", (Type, key, value) => Object.assign(Type, { [key]: value })],
])("%s", (name, wrap) => {
  test("has its own encode run", () => {
    for (const User of [declareUser(), compile(declareUser())]) {
      const Type = wrap(User, "encode", redacting(User));
      const value = { secret: "pin" };
      const target = new Uint8Array(3);
      encodeInto(Type, value, target);
      expect([toHex(target), toHex(compile(Type).encode(value))]).toEqual(["0a0178", "0a0178"]);
      expect([toJson(Type, value), toText(Type, value)]).toEqual(['{"secret":"x"}', 'secret: "x"\n']);
    }
  });

  test("has its own decode run", () => {
    const Type = wrap(declareUser(), "decode", () => ({ secret: "x" }));
    expect([toJson(Type, {}), compile(Type).decode(fromHex(""))]).toEqual(['{"secret":"x"}', { secret: "x" }]);
  });

  test("is a field's type unless it wraps a method", () => {
    const encodeIn = (Type) => toHex(message("Outer", { user: field(1, Type) }).encode({ user: {} }));
    expect(encodeIn(wrap(declareUser(), "note", 1))).toBe("0a00");
    const Type = wrap(declareUser(), "encode", redacting(declareUser()));
    if (name === "a patched codec") expect(encodeIn(Type)).toBe("0a00");
    else expect(refusal(() => encodeIn(Type)).code).toBe("invalid-declaration");
  });
});

const Grouped = message("Grouped", { id: field(1, "int32"), part: optional(2, Scores, { group: true }) });

describe.each([Grouped, compile(Grouped)])("unknown bytes in a group, in engine %#", (Type) => {
  const inBothOrders = (...runs) => {
    const part = { $unknown: runs.map(fromHex) };
    return [
      { id: 1, part },
      { part, id: 1 },
    ];
  };

  test.each(["ff", "1a05", "14", "1413", "1b", "00"])("%s is refused", (hex) => {
    for (const value of inBothOrders(hex)) {
      expect(refusal(() => Type.encode(value))).toMatchObject({ code: "invalid-value", path: "part.$unknown" });
    }
  });

  test("a field may be split between runs", () => {
    for (const value of inBothOrders("18", "01")) expect(toHex(Type.encode(value))).toBe("080113180114");
  });
});
