// 64-bit integers as strings and numbers, in each engine, format and tool.
import { clone, create, equals, field, fromHex, getOrDefault, map, merge, message, optional } from "barewire";
import { compile } from "barewire/compile";
import { diff, edit, explain, makeVectors, verifyVectors } from "barewire/inspect";
import { loadProto } from "barewire/node";
import {
  fromJson,
  fromJsonValue,
  fromText,
  loadDescriptorSet,
  packAny,
  parseProto,
  toJson,
  toText,
} from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { precompile } from "../helpers/precompiled.ts";
import { randomSchemaWithValues } from "../helpers/random-schema.ts";

const LIMIT = 2n ** 53n - 1n;
const enginesOf = (type) => [type, compile(type), precompile(type)];
const padding = (label) => Array.from({ length: 65 }, (_, at) => `${label} bool pad${at} = ${1000 + at};`).join(" ");

function mapBigints(value, convert) {
  const inner = (item) => mapBigints(item, convert);
  if (typeof value === "bigint") return convert(value);
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Map) return new Map([...value].map(inner));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(inner));
}

function errorOf(run) {
  try {
    run();
  } catch ({ code, path, offset }) {
    return { code, path, offset };
  }
}

test.each([
  ["string", String],
  ["number", Number],
])("%s gives the bigint result, converted, in each engine and format", (int64, convert) => {
  const outcomes = new Set();
  const property = fc.property(randomSchemaWithValues(2), fc.nat(4), ({ text, type: plain, values }, dice) => {
    const label = text.includes('"proto2"') ? "optional" : "";
    const source = dice === 0 ? text.replace(/^message M\d \{/gm, `$& ${padding(label)}`) : text;
    const [base, type] = [undefined, int64].map((int64) => parseProto(source, { int64 }).message(plain.name));
    const engines = enginesOf(type);
    for (const value of [values[0], mapBigints(values[1], (big) => big % (LIMIT + 1n))]) {
      const bytes = base.encode(value);
      const exact = base.decode(bytes);
      const [json, printed] = [toJson(base, exact), toText(base, exact)];
      let fits = true;
      const expected = mapBigints(exact, (big) => {
        fits &&= int64 === "string" || (big >= -LIMIT && big <= LIMIT);
        return convert(big);
      });
      outcomes.add(fits);
      if (!fits) {
        const [first, ...others] = engines.map((engine) => errorOf(() => engine.decode(bytes)));
        expect(first.code).toBe("invalid-value");
        expect(others).toEqual([first, first]);
        expect(errorOf(() => fromJson(type, json)).code).toBe("invalid-json");
        expect(errorOf(() => fromText(type, printed)).code).toBe("invalid-text");
        continue;
      }
      for (const engine of engines) {
        expect(engine.decode(bytes)).toEqual(expected);
        expect(engine.encode(expected, { deterministic: true })).toEqual(base.encode(exact, { deterministic: true }));
      }
      // A wrapper takes the printers' plain path.
      for (const printer of [type, { ...type, fields: type.fields }]) {
        expect(toJson(printer, expected, { emitDefaults: true })).toBe(toJson(base, exact, { emitDefaults: true }));
        expect(toText(printer, expected)).toBe(printed);
      }
      const parsed = mapBigints(fromJson(base, json), convert);
      expect(fromJson(type, json)).toEqual(parsed);
      expect(fromJsonValue(type, JSON.parse(json.replace(/(?<=[:,[])-0(?=[,\]}])/g, '"-0"')))).toEqual(parsed);
      expect(fromText(type, printed)).toEqual(mapBigints(fromText(base, printed), convert));
      expect(clone(type, exact)).toEqual(expected);
      expect(merge(type, expected, expected)).toEqual(mapBigints(merge(base, exact, exact), convert));
      expect(equals(type, expected, exact)).toBe(true);
    }
  });
  fc.assert(property, { numRuns: 25 });
  expect(outcomes.size).toBe(int64 === "number" ? 2 : 1);
});

const PROTO = `syntax = "proto3";
  import "google/protobuf/any.proto"; import "google/protobuf/timestamp.proto"; import "google/protobuf/wrappers.proto";
  message M {
    int64 a = 1 [jstype = JS_STRING]; repeated sint64 list = 2 [jstype = JS_NUMBER]; map<int64, uint64> both = 3;
    map<int64, int32> small = 4; fixed64 plain = 5;
  }
  message Known { google.protobuf.Timestamp at = 1; google.protobuf.Int64Value count = 2; google.protobuf.Any any = 3; }`;
const typeOf = (int64, name = "M") => parseProto(PROTO, { int64 }).message(name);

test.each([
  ["088080808080808010", "a", 1],
  ["1209028080808080808020", "list", 3],
  ["1002108080808080808020", "list[1]", 3],
  ["1a09088080808080808010", "both.key", 3],
  ["1a09108080808080808010", "both.value", 3],
])("number refuses 2^53 in %s", (hex, path, offset) => {
  for (const engine of enginesOf(typeOf("number"))) {
    expect(errorOf(() => engine.decode(fromHex(hex)))).toEqual({ code: "invalid-value", path, offset });
  }
});

test("number holds the last safe integers, and refuses the next", () => {
  const type = typeOf("number");
  expect(create(type, { list: [LIMIT, -LIMIT] }).list).toEqual([2 ** 53 - 1, 1 - 2 ** 53]);
  expect(() => create(type, { a: -LIMIT - 1n })).toThrow("expected a safe integer, found -9007199254740992");
  expect(() => fromJson(type, '{"list": [1, 9007199254740992]}')).toThrow("list[1]: expected a safe integer");
  expect(() => fromText(type, "a: -9007199254740992")).toThrow("line 1, column 4: expected a safe integer");
});

test.each([
  ["string", "0"],
  ["number", 0],
])("absent values are zeros of the kind %s", (int64, zero) => {
  const type = typeOf(int64);
  const expected = { a: zero, list: [], both: new Map([[zero, zero]]), small: new Map([[zero, 0]]), plain: zero };
  for (const engine of enginesOf(type)) expect(engine.decode(fromHex("1a002200"))).toEqual(expected);
  expect(fromText(type, "a: 0 both {} small {}")).toEqual(expected);
  expect(() => fromText(type, "a: 1 a: 2")).toThrow("given twice");
  expect(toJson(type, expected)).toBe('{"both":{"0":"0"},"small":{"0":0}}');
});

test("jstype is followed only on request, from text and from descriptors", () => {
  const set = parseProto(PROTO).toDescriptorSet();
  const loaded = [false, true].map((lenient) => loadDescriptorSet(set, { int64: "jstype", lenient }).message("M"));
  for (const type of [typeOf("jstype"), ...loaded]) {
    expect(create(type, { list: [1n] })).toMatchObject({ a: "0", list: [1], plain: 0n });
  }
  expect(create(typeOf(undefined), { list: [1] })).toMatchObject({ a: 0n, list: [1n] });
});

test("well-known types keep their bigints, unless they are declared otherwise by hand", () => {
  const known = fromJson(typeOf("string", "Known"), '{"at": "1970-01-01T00:00:01Z", "count": "2"}');
  expect(known).toEqual({ at: { seconds: 1n, nanos: 0 }, count: { value: 2n } });
  const seconds = field(1, "int64", { decodeAs: "string" });
  const Duration = message("google.protobuf.Duration", { seconds, nanos: field(2, "int32") });
  expect(fromJson(Duration, '"2s"')).toEqual({ seconds: "2", nanos: 0 });
  expect(toJson(Duration, {})).toBe('"0s"');
});

test("options keep their bigints", () => {
  const text = `syntax = "proto3"; import "google/protobuf/descriptor.proto";
    message Range { int64 max = 1; }
    extend google.protobuf.MessageOptions { Range range = 5000; }
    message M { option (range).max = 9007199254740993; }`;
  expect(parseProto(text, { int64: "number" }).options("M")["[range]"]).toEqual({ max: LIMIT + 2n });
});

test("declared defaults are converted, or refused", () => {
  const text = 'syntax = "proto2"; message M { optional int64 a = 1 [default = 9007199254740993]; }';
  expect(getOrDefault(parseProto(text, { int64: "string" }).message("M"), {}, "a")).toBe("9007199254740993");
  expect(() => parseProto(text, { int64: "number" }).message("M")).toThrow("M.a: the default does not fit a number");
  const declare = (value) => message("M", { a: optional(1, "int64", { decodeAs: "number", default: value }) });
  expect([7n, undefined].map((value) => getOrDefault(declare(value), {}, "a"))).toEqual([7, 0]);
  expect(() => declare(LIMIT + 1n).fields).toThrow("M.a: the default is not a safe integer");
});

test("a wrong decodeAs or int64 is refused", async () => {
  const options = { decodeAs: "string" };
  for (const a of [
    field(1, "int32", options),
    map(1, "string", "double", options),
    field(1, "int64", { decodeAs: "long" }),
  ]) {
    expect(() => message("M", { a }).fields).toThrow('M.a: decodeAs must be "string" or "number", on a 64-bit integer');
  }
  expect(() => parseProto(PROTO, { int64: "long" })).toThrow("int64 must be");
  await expect(loadProto("test/grpc/other.proto", { int64: "long" })).rejects.toThrow("int64 must be");
});

test("the tools take values that no number holds", () => {
  const [base, type] = [typeOf("bigint"), typeOf("number")];
  const [a, b] = [1n, 2n].map((extra) => base.encode({ a: LIMIT + extra, small: new Map([[LIMIT + extra, 1]]) }));
  for (const codec of [type, precompile(type)]) {
    expect(explain(a, codec)).toEqual(explain(a, base));
    expect(diff(a, b, codec)).toEqual(diff(a, b, base));
    const change = { set: new Map([[2n ** 60n, 1]]) };
    expect(edit(a, "small", change, codec)).toEqual(edit(a, "small", change, base));
  }
  const [exact, small] = ["bigint", "number"].map((int64) =>
    parseProto('syntax = "proto3"; message One { uint64 a = 1; }', { int64 }),
  );
  const file = makeVectors(exact.message("One"));
  expect(makeVectors(small.message("One"))).toEqual(file);
  expect(verifyVectors(file, { types: small }).filter(({ ok }) => !ok)).toEqual([]);
  const types = parseProto(PROTO, { int64: "number" });
  const held = types.message("Known").encode({ any: packAny(base, { a: LIMIT + 1n }) });
  expect(explain(held, types.message("Known"))).toEqual(explain(held, typeOf("bigint", "Known")));
});

test("a holds function sees its siblings as they decode", () => {
  const Inner = message("Inner", { x: field(1, "int32") });
  const Outer = message("Outer", {
    kind: field(1, "int64", { decodeAs: "number" }),
    body: field(2, "bytes", { holds: ({ kind }) => (kind === 1 ? Inner : undefined) }),
  });
  expect(explain(fromHex("080112020805"), Outer).fields[1].type).toBe("Inner");
});

test("generated interfaces and declarations follow the option", () => {
  const code = parseProto(PROTO, { int64: "string" }).toTypeScript();
  const lines = [
    "list: string[];",
    "small: Map<string, number>;",
    "seconds: bigint;",
    '"int64", { decodeAs: "string" })',
  ];
  for (const line of lines) expect(code).toContain(line);
});
