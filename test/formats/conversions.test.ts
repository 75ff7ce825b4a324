// What JSON and text format have in common: names that clash, codecs from elsewhere, limits and options.
import { BarewireError, field, message, optional } from "barewire";
import {
  fromJson,
  fromText,
  loadDescriptorSet,
  packAny,
  parseProto,
  SchemaError,
  toJson,
  toText,
  unpackAny,
} from "barewire/schema";
import { describe, expect, test } from "vitest";
import { Any } from "../../src/wkt/any.ts";

const schema = parseProto(`syntax = "proto3"; import "google/protobuf/any.proto";
  message Tree { Tree twin = 1; repeated Tree kids = 2; map<string, Tree> named = 3; google.protobuf.Any any = 4; bytes data = 5; reserved "gone"; }
  message Leaf { int32 n = 1; }`);
const [Tree, Leaf] = [schema.message("Tree"), schema.message("Leaf")];
const refusal = (facts) => expect.objectContaining({ constructor: SchemaError, ...facts });

describe("a name that could mean two fields", () => {
  const Shared = parseProto("message M { optional int32 user_id = 1; optional int32 userId = 2; }").message("M");
  const [first, second] = Shared.fields.map(({ key }) => key);
  const Crossed = parseProto(
    'message M { optional int32 a = 1 [json_name = "b"]; optional int32 b = 2 [json_name = "c"]; }',
  ).message("M");

  test("is neither written nor read", () => {
    const problem = /"userId" could mean field \d \(\w+\) or field \d .*protoNames/;
    expect(() => toJson(Shared, { [first]: 7 })).toThrow(problem);
    expect(() => toJson(Shared, { [second]: 7 })).toThrow(problem);
    expect(() => fromJson(Shared, '{"userId":7}')).toThrow(problem);
    expect(() => toJson(Crossed, { b: 7 }, { protoNames: true })).toThrow('"b" could mean field 2 (b) or field 1 (a)');
  });

  test("is settled by protoNames, or by the other field being given too", () => {
    const options = { protoNames: true };
    for (const key of [first, second]) {
      expect(fromJson(Shared, toJson(Shared, { [key]: 7 }, options), options)).toEqual({ [key]: 7 });
    }
    expect(fromJson(Shared, '{"userId":2,"user_id":1}')).toEqual({ [first]: 1, [second]: 2 });
    expect(fromJson(Crossed, toJson(Crossed, { a: 1, b: 2 }))).toEqual({ a: 1, b: 2 });
  });

  test("is refused for a declared codec, in text format too", () => {
    const Twice = message("Twice", { userId: field(1, "int32"), user_id: field(2, "int32") });
    expect(() => toText(Twice, { userId: 1 })).toThrow("could mean");
    expect(() => fromText(Twice, "user_id: 1")).toThrow("could mean");
    expect(() => toJson(Twice, { userId: 1 }, { protoNames: true })).toThrow("could mean");
    expect(() => fromJson(Twice, '{"user_id":1}', { protoNames: true })).toThrow("could mean");
  });

  test("cannot replace the type of an Any", () => {
    const Odd = message("Odd", { kind: field(1, "string", { jsonName: "@type" }) });
    expect(() => toJson(Any, packAny(Odd, { kind: "a/Other" }), { types: [Odd] })).toThrow('"@type"');
  });
});

describe("codecs from elsewhere", () => {
  const json = '{"named":{"a":{}},"any":{"@type":"type.googleapis.com/Leaf","n":1}}';

  test("a wrapper round a codec keeps all that its schema knows", () => {
    const wrapped = { name: Tree.name, fields: Tree.fields, encode: Tree.encode, decode: Tree.decode };
    const value = fromJson(wrapped, json);
    expect(toJson(wrapped, value)).toBe(json);
    expect(fromText(wrapped, `${toText(wrapped, value)} gone: 1`)).toEqual(value);
  });

  test.each([
    '{"@type":"a/google.protobuf.Api","methods":[{"name":"m","syntax":"SYNTAX_PROTO3"}]}',
    '{"@type":"a/google.protobuf.FileDescriptorProto","messageType":[{"field":[{"number":0,"type":"TYPE_BOOL"}]}]}',
    '{"@type":"a/google.protobuf.Struct","value":{"a":[null,1]}}',
  ])("a declared Any finds the built-in type of %s", (text) => {
    expect(toJson(Any, fromJson(Any, text))).toBe(text);
  });

  test("a well-known type whose fields have presence keeps its JSON form", () => {
    const Time = message("google.protobuf.Timestamp", { seconds: optional(1, "int64"), nanos: optional(2, "int32") });
    expect(toJson(Time, {})).toBe('"1970-01-01T00:00:00Z"');
    expect(toJson(message("google.protobuf.Int32Value", { value: optional(1, "int32") }), {})).toBe("0");
  });
});

describe("limits", () => {
  const nested = (open, close, count, middle = "{}") => open.repeat(count) + middle + close.repeat(count);

  // These depths fit on the stack even before the code is optimised, when its frames are largest.
  test.each([
    ['{"twin":', "}", 2000, 2000],
    ['{"kids":[', "]}", 1200, 1200],
    ['{"named":{"a":', "}}", 1000, 2000],
  ])("fromJson honours a raised maxDepth for %s", (open, close, count, maxDepth) => {
    const [text, options] = [nested(open, close, count), { maxDepth }];
    let levels = 0;
    const childOf = ({ twin, kids, named }) => twin ?? kids[0] ?? named.get("a");
    for (let tree = childOf(fromJson(Tree, text, options)); tree; tree = childOf(tree)) levels++;
    expect(levels).toBe(count);
    const limit = { option: "maxDepth", value: maxDepth };
    expect(() => fromJson(Tree, nested(open, close, count + 1), options)).toThrow(refusal({ code: "too-deep", limit }));
  });

  test("all four conversions go beyond the default depth when asked", () => {
    const [text, options] = [nested('{"kids":[', "]}", 400), { maxDepth: 400 }];
    expect(toJson(Tree, fromText(Tree, toText(Tree, fromJson(Tree, text, options), options), options), options)).toBe(
      text,
    );
  });

  test.each([5000, 100_000])("%i levels work, or end in our own error", (count) => {
    const options = { maxDepth: Number.POSITIVE_INFINITY, ignoreUnknownFields: true };
    const value = Array.from({ length: count }).reduce((twin) => ({ twin }), {});
    for (const convert of [
      () => toJson(Tree, value, options),
      () => toText(Tree, value, options),
      () => fromJson(Tree, nested('{"twin":', "}", count), options),
      () => fromJson(Tree, nested('{"data":"AA==","twin":', "}", count), options),
      () => fromText(Tree, nested("twin {", "}", count, ""), options),
      () => fromText(Tree, nested("unknown {", "}", count, ""), options),
    ]) {
      let outcome = "too-deep";
      try {
        convert();
      } catch (error) {
        outcome = error instanceof BarewireError ? error.code : `${error}`;
      }
      expect(outcome).toBe("too-deep");
    }
  });

  test("the default depth is named as data", () => {
    const facts = refusal({ code: "too-deep", limit: { option: "maxDepth", value: 100 } });
    expect(() => fromText(Tree, "twin {".repeat(101))).toThrow(facts);
    expect(() => fromJson(Tree, "[".repeat(5000))).toThrow(facts);
    expect(() => fromJson(Tree, nested('{"twin":', "}", 101))).toThrow(
      /twin: nesting is over the limit of 100 \(maxDepth\)$/,
    );
  });
});

describe("odd arguments", () => {
  test.each([
    ["maxDepth", (options) => toJson(Leaf, {}, options)],
    ["maxDepth", (options) => toText(Leaf, {}, options)],
    ["maxFields", (options) => fromJson(Leaf, "{}", options)],
    ["maxDepth", (options) => fromText(Leaf, "", options)],
    ["readImport", (options) => parseProto("", options)],
    ["lenient", (options) => loadDescriptorSet(schema.toDescriptorSet(), options)],
  ])("a slip for %s is refused, and an unrelated key is not", (name, call) => {
    expect(() => call({ [`${name}s`]: 1 })).toThrow(refusal({ code: "invalid-option" }));
    for (const options of [{ database: "x" }, undefined, null]) call(options);
    if (name.startsWith("max")) expect(() => call({ [name]: Number.NaN })).toThrow(`${name} must be`);
  });

  test.each([
    () => toJson(undefined, {}),
    () => fromText(schema, ""),
    () => packAny("Leaf", {}),
    () => toJson(Leaf, {}, { indent: -1 }),
    () => toJson(Leaf, {}, { types: Leaf }),
    () => fromJson(Leaf, "{}", { types: [undefined] }),
    () => parseProto("", { readImport: "." }),
    () => schema.list("message"),
    () => schema.toTypeScript("schema.proto"),
  ])("%s is refused", (call) => {
    expect(call).toThrow(refusal({ code: "invalid-option" }));
  });

  test("an absent Any holds nothing, and what is no Any is refused", () => {
    expect(unpackAny(Leaf, Tree.decode(new Uint8Array(0)).any)).toBeUndefined();
    for (const any of ["a/Leaf", { typeUrl: 1 }, new Uint8Array(1)]) {
      expect(() => unpackAny(Leaf, any)).toThrow(SchemaError);
    }
  });

  test("a proxied Map works", () => {
    const get = (map, key) => (typeof map[key] === "function" ? map[key].bind(map) : map[key]);
    expect(toJson(Tree, { named: new Proxy(new Map([["a", {}]]), { get }) })).toBe('{"named":{"a":{}}}');
    expect(() => toText(Tree, { named: new Proxy(new Map(), {}) })).toThrow(BarewireError);
  });

  test("a detached buffer ends in our own error", () => {
    const bytes = new Uint8Array(4);
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    expect(() => toJson(Tree, { data: bytes })).toThrow(BarewireError);
    expect(() => loadDescriptorSet(bytes.buffer)).toThrow(BarewireError);
    expect(() => unpackAny(Leaf, { typeUrl: "a/Leaf", value: bytes.buffer })).toThrow(BarewireError);
  });
});
