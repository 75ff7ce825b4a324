import { parseProto, SchemaError } from "barewire/schema";
import { expect, test } from "vitest";
import { protoc } from "../helpers/protoc.ts";

const HEADERS = { 2: 'syntax = "proto2";', 3: 'syntax = "proto3";', e: 'edition = "2023";', "": "" };
const others = {
  "b.proto": 'package p; import "c.proto"; message B {}',
  "c.proto": "package p; message C {} enum Closed { A = 0; }",
};

// "^" marks the place that the error must name.
// biome-ignore format: a row for each case
test.each([
  [3, "message Address {} message M { ^Adress a = 1; }", 'there is no type "Adress"; did you mean "Address"?'],
  [3, "message M { ^strng a = 1; }", 'did you mean "string"?'],
  [3, "message M { ^google.protobuf.Timestamp a = 1; }", 'add import "google/protobuf/timestamp.proto";'],
  [3, 'import "b.proto"; message M { ^p.C a = 1; }', 'p.C is declared in another file: add import "c.proto";'],
  [3, 'import "b.proto"; message M { message p {} ^p.B a = 1; }', "write .p.B"],
  [3, 'import ^"google/protobuf/timestmp.proto";', 'did you mean "google/protobuf/timestamp.proto"?'],
  [3, 'import ^"a.proto";', "the imports go in a circle: a.proto -> a.proto"],
  [3, 'import "b.proto"; import ^"b.proto";', "imported twice"],
  [3, "message M { int32 a = 1; int32 b = ^1; }", "the number 1 is taken by M.a; 2 is free"],
  [3, "message M { int32 a = 1; string ^a = 2; }", "M.a is already declared"],
  [3, "enum A { X = 0; } enum B { ^X = 0; }", "share the scope around the enum"],
  [3, 'package p; import "b.proto"; message ^B {}', "p.B is already declared in b.proto"],
  [3, "message M { int32 a = ^0; }", "a field number from 1 to 536870911"],
  [3, "message M { int32 a = ^536870912; }", "a field number from 1 to 536870911"],
  [3, "message M { int32 a = ^19000; }", "19000 to 19999"],
  [3, "message M { reserved 1 to 3; int32 a = ^3; }", "the number 3 is reserved"],
  [3, 'message M { reserved "a"; int32 ^a = 3; }', 'the name "a" is reserved'],
  [3, "message M { reserved 1 to 3, ^3; }", "in two ranges"],
  [3, "message M { reserved ^a; }", "goes in quotes"],
  [3, "message M { int32 a_b = 1; int32 ^aB = 2; }", 'the JSON name "aB" is taken by M.a_b'],
  [3, "message M { ^required int32 a = 1; }", "proto3 has no required"],
  [3, "message M { int32 a = 1 [default = ^1]; }", "proto3 has no defaults"],
  [3, "message M { ^extensions 1 to 5; }", "proto3 has no extension ranges"],
  [3, "message M { ^group G = 1 {} }", "proto3 has no groups"],
  [3, 'import "c.proto"; message M { ^p.Closed a = 1; }', "closed enum"],
  [3, "message M { map<^float, int32> a = 1; }", "a map's key is"],
  [3, "message M { map<int32, ^map<int32, int32>> a = 1; }", "wrap it in a message"],
  [3, "message M { ^repeated map<int32, int32> a = 1; }", "a map cannot be repeated"],
  [3, "message M { oneof o { ^repeated int32 a = 1; } }", "a member of a oneof cannot be repeated"],
  [3, "message M { oneof ^o {} }", "at least one field"],
  [3, "message M { repeated string ^a = 1 [packed = true]; }", "can be packed"],
  [3, "enum E { A = ^1; }", "must be 0"],
  [3, "enum E { A = 0; B = ^0; }", "allow_alias"],
  [3, "enum ^E {}", "at least one value"],
  [3, "enum E { A = 0; } service S { rpc M(^E) returns (E); }", "expected a message, found the enum E"],
  [3, "option ^java_pakage = 'a';", 'did you mean "java_package"?'],
  [3, "option ^mine = 1;", "a custom option goes in parentheses"],
  [3, "option deprecated = true; option ^deprecated = true;", "set twice"],
  [3, "option (a) = { b: ^};", "expected a value"],
  [3, "option ^features.enum_type = OPEN;", "features need an edition"],
  [3, "message M { int32 a = 1 ^}", "expected ;, found }"],
  [3, "message M ^{ int32 a = 1;", "this { is never closed"],
  [3, "message M {} ^/* and", "this comment is never closed"],
  [3, "message^\u00a0M {}", "found the invisible character U+00A0"],
  [3, "package a; ^package b;", "only one package"],
  [2, "message M { ^int32 a = 1; }", 'without syntax = "proto3", each field needs one'],
  [2, "message M { optional int32 a = 1 [default = ^2147483648]; }", "from -2147483648 to 2147483647"],
  [2, "enum E { ONE = 1; } message M { optional E a = 1 [default = ^ONCE]; }", 'did you mean "ONE"?'],
  [2, "enum E { ONE = 1; } message M { map<int32, ^E> a = 1; }", "must start at 0"],
  [2, "message M { repeated int32 a = 1 [default = ^1]; }", "can have a default"],
  [2, "message M { extensions 5; } extend M { optional int32 a = ^6; }", "no extension range that holds 6"],
  [2, "message M { extensions 5; } extend M { optional int32 a = 5; optional int32 b = ^5; }", "taken by a"],
  [2, "message M { optional group ^g = 1 {} }", "capital letter"],
  ["e", "message M { ^optional int32 a = 1; }", "leave out optional"],
  ["e", "message M { repeated int32 a = 1 [^packed = true]; }", "features.repeated_field_encoding"],
  ["e", "option features.field_presence = ^IMPLICT;", 'did you mean "IMPLICIT"?'],
  ["e", "^export message M {}", "needs edition 2024"],
  ["", 'syntax = ^"proto4";', 'expected "proto2" or "proto3"'],
  ["", 'package a; ^syntax = "proto3";', "first statement"],
])("%s: %s", (header, marked, problem) => {
  const files = { "a.proto": `${HEADERS[header]}\n${marked.replace("^", "")}`, ...others };
  const place = { file: "a.proto", line: 2, column: marked.indexOf("^") + 1 };
  const message = expect.stringContaining(problem);
  expect(() => parseProto(files)).toThrow(expect.objectContaining({ constructor: SchemaError, ...place, message }));
  expect(protoc(files, ["-oout", "a.proto"]).ok).toBe(false);
});

test("a message starts with the place, as compilers print it", () => {
  expect(() => parseProto("\ufeffmessage M {\r\n  optional Nope a = 1;\r\n}")).toThrow(
    /^schema\.proto:2:12: there is no type "Nope"/,
  );
});

test.each([undefined, new Uint8Array(1), [], { "a.proto": 1 }])("%s is no schema", (source) => {
  expect(() => parseProto(source)).toThrow(SchemaError);
});

test("a short name must be unique, and an unknown one lists the near ones", () => {
  const schema = parseProto({ a: "package a.v1; message Order {} message Only {}", b: "package b; message Order {}" });
  expect(schema.message("Only").name).toBe("a.v1.Only");
  expect(schema.message("v1.Order")).toBe(schema.message(".a.v1.Order"));
  expect(() => schema.message("Order")).toThrow('"Order" could be a.v1.Order, b.Order');
  expect(() => schema.message("Ordr")).toThrow("near it: a.v1.Order, b.Order");
  expect(() => schema.service("S")).toThrow('there is no service "S"; there are none');
});
