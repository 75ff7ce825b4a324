import { enumeration, field, fromHex, map, message, oneof, optional, repeated, required } from "barewire";
import { compile } from "barewire/compile";
import { SolanaAccountId } from "barewire/messages";
import { encodeWith } from "barewire/runtime";
import { parseProto } from "barewire/schema";
import { afterEach, describe, expect, test, vi } from "vitest";
import { generate } from "../../src/compile/compile.ts";
import { precompile } from "../helpers/precompiled.ts";
import { nestedGroups, nestedMessages, refusal } from "../helpers/wire.ts";
import { judgeOf } from "./judge.ts";

afterEach(() => vi.unstubAllGlobals());

const flags = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`flag${index}`, optional(index + 100, "bool")]));

describe.each([0, 40, 70])("with %i more fields", (count) => {
  const Part = message("Part", { a: required(1, "int32"), b: required(2, "int32") });
  const Other = message("Other", { c: required(1, "int32") });
  const Whole = message("Whole", {
    pick: oneof({ first: field(1, Part), last: field(4, Part), none: field(5, "bool") }),
    middle: field(2, Other),
    byKey: map(3, "string", Part),
    self: field(6, () => Whole),
    again: field(7, () => Whole),
    ...flags(count),
  });
  const judge = judgeOf(Whole);

  test("required fields are judged on the finished value, in number order", () => {
    for (const hex of ["0a020801 0a021001", "0a00 2800", "1a021200 1a06120408011001", "32020a00 32022800"]) {
      expect(judge.decode(fromHex(hex)), hex).toBe(true);
    }
    for (const hex of ["2200 1200", "1200 0a00", "1a00 1200", "3a021200 32040a020801"]) {
      expect(judge.decode(fromHex(hex)), hex).toBe(false);
    }
  });

  test("class instances, their getters and look-alikes", () => {
    class Instance {
      middle = { c: 1 };
      get byKey() {
        return { é: { a: 1, b: 2 } };
      }
    }
    for (const value of [
      new Instance(),
      Object.create(null),
      Object.create({ middle: { c: 1 } }),
      { $unknown: null },
    ]) {
      expect(judge.encode({ self: value })).toBe(true);
    }
    const stray = JSON.parse('{ "__proto__": 1 }');
    for (const value of [[], new Map(), Promise.resolve(), stray, { constructor: 1 }, { pick: { case: "none" } }]) {
      expect(judge.encode({ self: value })).toBe(false);
    }
  });

  test("a value that holds itself twice is refused at once", () => {
    const cycle = { again: undefined, self: undefined };
    cycle.again = cycle.self = cycle;
    expect(judge.encode(cycle)).toBe(false);
    expect(refusal(() => precompile(Whole).encode(cycle, { maxDepth: Infinity })).code).toBe("too-deep");
  });

  test("a getter that fails only once is still an error", () => {
    let calls = 0;
    const value = {
      get middle() {
        return calls++ === 0 ? { c: "1" } : { c: 1 };
      },
    };
    expect(refusal(() => precompile(Whole).encode(value)).code).toBe("invalid-value");
  });
});

test("keys come in the table engine's order, also around the members of a oneof", () => {
  const Type = message("Type", { pick: oneof({ a: field(1, "bool"), c: field(3, "bool") }), b: field(2, "bool") });
  for (const bytes of ["0801", "1801"].map((hex) => fromHex(hex))) {
    expect(Object.keys(precompile(Type).decode(bytes))).toEqual(Object.keys(Type.decode(bytes)));
  }
});

test("closed enums with many gaps, and with no number at all", () => {
  const values = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`V${index}`, index * 3 - 9]));
  for (const Enum of [values, {}].map((members) => enumeration("value", members, { closed: true }))) {
    const judge = judgeOf(message("Type", { one: optional(1, Enum), many: repeated(2, Enum) }));
    for (let number = 0; number < 55; number++) {
      expect(judge.decode(Uint8Array.of(8, number, 18, 2, number, 3))).toBe(true);
      judge.encode({ one: number - 10, many: ["V3", 1.5, "W"] });
    }
  }
});

test("the items of a message set are sorted, merged and kept if unknown", () => {
  const Bag = parseProto(`message Bag { option message_set_wire_format = true; extensions 4 to max; }
    message A { optional int32 a = 1; optional int32 b = 2; } extend Bag { optional A x = 4; optional A y = 5; }`).message(
    "Bag",
  );
  const judge = judgeOf(Bag);
  expect(judge.decode(fromHex("0b10051a0208010c 0b1a02080210040c 0b10051a0210030c 0b10091a000c 2200"))).toBe(true);
  expect(judge.encode({ "[y]": { a: "1" } })).toBe(false);
});

test("nesting at the limit, and beyond the stack", () => {
  const Nested = message("Nested", { next: field(1, () => Nested) });
  const Grouped = message("Grouped", { next: field(1, () => Grouped, { group: true }) });
  for (const [Type, nested] of [
    [Nested, nestedMessages],
    [Grouped, nestedGroups],
  ]) {
    const judge = judgeOf(Type);
    expect([judge.decode(nested(100)), judge.decode(nested(101))]).toEqual([true, false]);
    expect(judge.decode(nested(601), { maxDepth: 600 })).toBe(false);
    expect(refusal(() => precompile(Type).decode(nested(30_000), { maxDepth: Infinity })).code).toBe("too-deep");
  }
});

test("wrong options and input that is not bytes", () => {
  const judge = judgeOf(message("Empty", {}));
  for (const options of [{ maxdepth: 1 }, { maxDepth: -1 }, { allowPartal: true }]) {
    expect([judge.decode(fromHex(""), options), judge.encode({}, options)]).toEqual([false, false]);
  }
  expect([judge.decode("08"), judge.decode(fromHex(""), { maxFields: "x" })]).toEqual([false, false]);
});

test("the generated code itself runs a field's check, also in a oneof and in a wide type", () => {
  const [declared] = SolanaAccountId.fields;
  const key = { number: 1, type: "bytes", label: "implicit", check: declared.check };
  for (const [fields, holding] of [
    [{ key, ...flags(70) }, (key) => ({ key })],
    [{ pick: oneof({ key }) }, (value) => ({ pick: { case: "key", value } })],
  ]) {
    const { write } = generate(message("Checked", fields));
    expect(encodeWith(write, holding(new Uint8Array(32)))).toHaveLength(34);
    expect(refusal(() => encodeWith(write, holding(new Uint8Array(31)))).message).toContain("expected 32 bytes");
  }
});

test("a map whose values have a wrong declaration fails only when it has an entry", () => {
  const Wrong = message("Wrong", { id: field(0, "int32") });
  const Outer = compile(message("Outer", { items: map(1, "int32", Wrong) }));
  expect([Outer.compiled, Outer.decode(fromHex(""))]).toEqual([true, { items: new Map() }]);
  expect(refusal(() => Outer.decode(fromHex("0a020801"))).code).toBe("invalid-declaration");
});

test("a syntax error in generated code is not taken for a platform that forbids code generation", () => {
  vi.stubGlobal("Function", function broken() {
    throw new SyntaxError("Unexpected token");
  });
  expect(() => compile(message("Empty", {}))).toThrow(SyntaxError);
});
