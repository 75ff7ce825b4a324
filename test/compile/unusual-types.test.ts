import { field, fromHex, map, message, oneof, toHex } from "barewire";
import { compile } from "barewire/compile";
import { afterEach, expect, test, vi } from "vitest";
import { generate } from "../../src/compile/compile.ts";
import { refusal } from "../helpers/wire.ts";

afterEach(() => vi.unstubAllGlobals());

test("the generated code itself writes each case of a large oneof, and refuses any other", () => {
  const cases = ["a", "b", "c", "d", "e"];
  const members = Object.fromEntries(cases.map((name, index) => [name, field(index + 1, "bool")]));
  const Choice = message("Choice", { choice: oneof(members) });
  // `compile` would fall back on the table engine, and so hide a fault in the generated code.
  const { write } = generate(Choice.plan());
  const encode = (name) => {
    const output = { buffer: new Uint8Array(0), length: 0, maxDepth: 100 };
    write(output, Choice.plan(), { choice: { case: name, value: true } });
    return toHex(output.buffer.subarray(0, output.length));
  };
  expect(cases.map(encode)).toEqual(["0801", "1001", "1801", "2001", "2801"]);
  expect(() => encode("f")).toThrow("wrong input");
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
