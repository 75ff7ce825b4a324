import { inspect, isDeepStrictEqual } from "node:util";
import { encodeInto, field, fromHex, message, toHex } from "barewire";
import { compile } from "barewire/compile";
import { diff, explain } from "barewire/inspect";
import { SolanaAccountId } from "barewire/messages";
import { fromJson, packAny, parseProto, toJson } from "barewire/schema";
import { afterEach, describe, expect, test, vi } from "vitest";
import { refusal } from "../helpers/wire.ts";

const Point = message("Point", { x: field(1, "sint32"), data: field(2, "bytes") });
const wrapped = {
  name: Point.name,
  fields: Point.fields,
  decode: Point.decode,
  encode: ({ x, data }, options) => Point.encode({ x: x * 1, data }, options),
};

afterEach(() => vi.unstubAllGlobals());

test("a compiled codec works wherever a codec does", () => {
  const Fast = compile(compile(Point));
  expect(Fast).toMatchObject({ compiled: true, name: "Point", fields: Point.fields });
  expect([{ x: 1 }].map(Fast.encode).map(Fast.decode)).toStrictEqual([Point.decode(fromHex("0802"))]);
  expect(toJson(Fast, fromJson(Fast, '{"x":1}'))).toBe('{"x":1}');
  expect(explain(fromHex("0802"), Fast)).toEqual(explain(fromHex("0802"), Point));
  expect(diff(fromHex("0800"), fromHex(""), Fast).verdict).toBe("same-meaning");
  expect(toHex(message("Line", { to: field(1, Fast) }).encode({ to: { x: 1 } }))).toBe("0a020802");
});

test("it still finds its schema's types in an Any", () => {
  const schema = parseProto(
    'syntax = "proto3"; import "google/protobuf/any.proto"; message A { google.protobuf.Any any = 1; } message B {}',
  );
  expect(toJson(compile(schema.message("A")), { any: packAny(schema.message("B"), {}) })).toContain("/B");
});

test("it keeps the checks of Code's keys", () => {
  for (const value of [{}, { value: new Uint8Array(31) }]) {
    expect(refusal(() => compile(SolanaAccountId).encode(value)).message).toMatch(/expected 32 bytes/);
  }
});

test("where code generation is forbidden, it works and says so", () => {
  vi.stubGlobal("Function", function forbidden() {
    throw new EvalError("Code generation from strings disallowed for this context");
  });
  const Slow = compile(Point);
  expect([Slow.compiled, Slow.decode(Slow.encode({ x: -1 })).x]).toEqual([false, -1]);
});

test("a wrapper keeps its own encode, and is not compiled", () => {
  const Same = compile(wrapped);
  expect([Same.compiled, toHex(Same.encode({ x: "1" }))]).toEqual([false, "0802"]);
});

test("what is no codec is refused", () => {
  for (const type of [undefined, "Point", {}]) expect(refusal(() => compile(type)).code).toBe("invalid-value");
});

describe.each([
  ["the table engine", Point],
  ["the compiled engine", compile(Point)],
  ["a wrapper", wrapped],
])("encodeInto with %s", (_, Type) => {
  test("writes at the offset, touches nothing else, and returns the end", () => {
    const memory = fromHex("ffffffffffff");
    expect(encodeInto(Type, { x: 1 }, new DataView(memory.buffer, 1), 2)).toBe(4);
    expect(toHex(memory)).toBe("ffffff0802ff");
    expect(encodeInto(Type, { x: 0 }, memory, 6)).toBe(6);
  });

  test("leaves the target as it was if the message does not fit, or is wrong", () => {
    const target = fromHex("ffff");
    expect(refusal(() => encodeInto(Type, { x: 1 }, target, 1))).toMatchObject({
      code: "too-large",
      message: "the message needs 2 bytes, and the target has room for 1",
    });
    expect(refusal(() => encodeInto(Type, { x: 1, data: 1 }, target)).path).toBe("data");
    for (const offset of [-1, 0.5, 3, Number.NaN]) {
      expect(refusal(() => encodeInto(Type, { x: 0 }, target, offset)).code).toBe("invalid-value");
    }
    expect(toHex(target)).toBe("ffff");
  });

  test("may overwrite the bytes that the value was decoded from", () => {
    const memory = fromHex("12020102 0000");
    const end = encodeInto(Type, { ...Type.decode(memory.subarray(0, 4)), x: 1 }, memory);
    expect(toHex(memory.subarray(0, end))).toBe("080212020102");
  });

  test("encode gives a buffer that no later call changes", () => {
    const first = Type.encode({ x: 1 });
    encodeInto(Type, { x: 2 }, new Uint8Array(9));
    Type.encode({ x: 3 });
    expect(toHex(first.buffer)).toBe("0802");
  });
});

test("a decoded message is a plain object", () => {
  const value = compile(message("Point", { x: field(1, "int32") })).decode(Uint8Array.of(8, 1));
  expect(isDeepStrictEqual(value, { x: 1 })).toBe(true);
  expect(inspect(value)).toBe("{ x: 1 }");
});
