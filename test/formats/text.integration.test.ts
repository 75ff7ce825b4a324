// Text format, with protoc as the judge.
import { fromHex, toHex } from "barewire";
import { fromText, parseProto, toText } from "barewire/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { protoc, shipped } from "../helpers/protoc.ts";
import { own } from "../helpers/protos.ts";
import { valuesOf } from "../helpers/random-schema.ts";

const schema = parseProto(own);
const Order = schema.message("Order");

describe.each([
  ["test_messages_proto2", "protobuf_test_messages.proto2.TestAllTypesProto2"],
  ["test_messages_proto3", "protobuf_test_messages.proto3.TestAllTypesProto3"],
  ["test_messages_edition2023", "protobuf_test_messages.editions.TestAllTypesEdition2023"],
])("random values of %s", (base, name) => {
  const list = `import "google/protobuf/${base}.proto"; message List { repeated ${name} items = 1; }`;
  const files = { ...shipped, "list.proto": list };
  const schema = parseProto(files);
  const List = schema.message("List");
  const bytes = List.encode({ items: fc.sample(valuesOf(schema.message(name)), 400) });
  const theirs = `${protoc(files, ["--decode=List", "list.proto"], bytes).stdout}`;

  test("print as protoc --decode prints them", () => {
    expect(theirs.length).toBeGreaterThan(20_000);
    expect(toText(List, List.decode(bytes))).toBe(theirs);
  });

  test("encode as protoc --encode encodes them", () => {
    expect(toHex(List.encode(fromText(List, theirs)))).toBe(
      toHex(protoc(files, ["--encode=List", "list.proto"], theirs).stdout),
    );
  });
});

test("floats have protoc's digits, ties and subnormals included", () => {
  const files = { "a.proto": "message M { repeated float f = 1; repeated double d = 2; }" };
  const M = parseProto(files).message("M");
  const plain = [
    1.001953125,
    1e5,
    1e6,
    123456.5,
    1e15,
    1e16,
    1e-4,
    1e-5,
    1e-45,
    1e-40,
    2 ** -126,
    2 ** -25,
    5e-324,
    2 ** 53 + 2,
  ];
  const value = { f: [...plain, ...fc.sample(fc.float(), 5000)], d: [...plain, ...fc.sample(fc.double(), 5000)] };
  expect(toText(M, value)).toBe(`${protoc(files, ["--decode=M", "a.proto"], M.encode(value)).stdout}`);
});

test.each([
  ["corner.legacy.Set", '[corner.legacy.Member] { name: "x" }'],
  ["corner.legacy.Set", "[corner.legacy.Member.item] <>"],
  [
    "corner.legacy.Outer",
    "id: 0x10; Item: [{ Deep {} }, {}], [corner.legacy.Outer.nested]: [-1, 2] [corner.legacy.Outer.added] { n: 1 }",
  ],
  ["corner.legacy.Outer", "id: - 1 old: { a: [1, 2] } __proto__: 1 constructor: 2 foo_bar: 3 fooBar: 4 Picked {}"],
  [
    "corner.scopes.v1.Order",
    "other { [type.googleapis.com/corner.base.Base] { n: 5 } } state: valueOf values { key: t }",
  ],
  ["corner.scopes.v1.Tree", 'branches { key: "\\U0001F600" } branches { key: "\\uffff" value { data: "a" \'b\' } }'],
  ["corner.modern.Modern", 'needed: 0 plain: 0 present: 7 Part { n: 1 } closed: [ONE, 1] loose { key: "a" }'],
])("%s: %s goes both ways as in protoc", (name, text) => {
  const Type = schema.message(name);
  const { stdout: bytes, stderr } = protoc(own, [`--encode=${name}`, ...Object.keys(own)], text);
  expect(toHex(Type.encode(fromText(Type, text))), stderr).toBe(toHex(bytes));
  expect(toText(Type, Type.decode(bytes))).toBe(
    `${protoc(own, [`--decode=${name}`, ...Object.keys(own)], bytes).stdout}`,
  );
});

test("unknown fields inside known ones print as in protoc, or not at all", () => {
  const bytes = fromHex("3a0c0801120208017b08017c5000a00601");
  const theirs = protoc(own, ["--decode=corner.scopes.v1.Order", "scopes.proto"], bytes);
  expect(toText(Order, Order.decode(bytes))).toBe(`${theirs.stdout}`);
  expect(toText(Order, Order.decode(bytes), { unknownFields: false })).toBe("far {\n  n: 1\n}\n");
});
