// What `generate --compiled` prints, as a user of the module meets it.
import { clone, create, encodeInto, equals, field, fromHex, merge, message, toHex } from "barewire";
import { compile } from "barewire/compile";
import { diff, explain } from "barewire/inspect";
import { nextItem, readFixed32, readRun } from "barewire/runtime";
import { fromJson, fromText, packAny, parseProto, toJson, toText, unpackAny } from "barewire/schema";
import { fromDate, fromStruct, toDate, toStruct } from "barewire/wkt";
import { expect, test } from "vitest";
import { PRECOMPILED_MESSAGES } from "../../src/cli/generate/precompiled.ts";
import { printTree } from "../../src/schema/print/typescript/tree.ts";
import { loadPrecompiled } from "../helpers/precompiled.ts";
import { refusal } from "../helpers/wire.ts";

const SHOP = `syntax = "proto3"; package shop;
  import "google/protobuf/any.proto"; import "google/protobuf/struct.proto"; import "google/protobuf/timestamp.proto";
  enum Status { NEW = 0; PAID = 1; }
  message Order {
    int64 id = 1; Status status = 2; repeated string tags = 3;
    google.protobuf.Timestamp at = 4; google.protobuf.Any extra = 5; google.protobuf.Struct notes = 6;
  }
  service Shop { rpc Get(Order) returns (Order); }`;
const schema = parseProto(SHOP);
const { Order, Shop, Timestamp, encodeOrder, decodeOrder, encodeshop_Order } = loadPrecompiled(schema);
const bytes = fromHex("0807 1001 1a0161");

test("the functions and the codec agree, and can be passed on alone", () => {
  const value = { id: 7n, status: 1, tags: ["a"] };
  expect([bytes].map(decodeOrder)).toStrictEqual([value]);
  expect([value].map(encodeOrder).map(Order.decode).map(Order.encode)).toEqual([bytes]);
  expect([Order.compiled, Shop.Get.request, encodeshop_Order]).toEqual([true, Order, encodeOrder]);
  expect(compile(Order)).toBe(Order);
});

test("the codec serves the helpers, the formats and the tools", () => {
  const value = create(Order, { id: "7", status: "PAID", tags: ["a"] });
  expect(equals(Order, merge(Order, { id: 7 }, { status: 1, tags: ["a"] }), clone(Order, value))).toBe(true);
  expect(toJson(Order, fromText(Order, toText(Order, value)))).toBe('{"id":"7","status":"PAID","tags":["a"]}');
  expect(explain(bytes, Order)).toEqual(explain(bytes, schema.message("shop.Order")));
  expect(diff(fromHex("0800"), fromHex(""), Order).verdict).toBe("same-meaning");
  const target = new Uint8Array(9);
  expect(target.subarray(1, encodeInto(Order, value, target, 1))).toEqual(bytes);
  const Outer = message("Outer", { order: field(1, Order) });
  for (const Type of [Outer, compile(Outer)]) expect(toHex(Type.encode({ order: { id: 1 } }))).toBe("0a020801");
});

test("the well-known types keep their JSON forms and their conversions", () => {
  const date = new Date("2020-01-02T03:04:05.006Z");
  const value = { at: fromDate(date), extra: packAny(Timestamp, fromDate(date)), notes: toStruct({ a: [1, null] }) };
  const json = toJson(Order, value);
  expect(json).toBe(toJson(schema.message("shop.Order"), value));
  const { at, extra, notes } = decodeOrder(encodeOrder(fromJson(Order, json)));
  expect([toDate(at), toDate(unpackAny(Timestamp, extra)), fromStruct(notes)]).toEqual([date, date, { a: [1, null] }]);
});

test("types keep their names, even those of functions, locals, globals and the runtime", () => {
  const names = "encodeA readA seek Int32 Object Map Array globalThis OBJECT Reading input error a A".split(" ");
  const hostile = parseProto(`syntax = "proto3"; enum value { X = 0; Y = 1; } enum output { Z = 0; }
    ${names.map((name) => `message ${name} { map<int32, value> m = 1; repeated A as = 2; output o = 3; bytes b = 4; }`).join("\n")}`);
  const module = loadPrecompiled(hostile);
  const value = { m: { 1: "Y" }, as: [{ o: "Z", b: Uint8Array.of(1) }] };
  const expected = hostile.message("A").encode(value);
  for (const name of names) {
    expect([module[name].name, module[name].encode(value)]).toEqual([name, expected]);
    expect(module[name].decode(expected)).toEqual(hostile.message("A").decode(expected));
  }
  expect(module.$encodeA(value)).toEqual(expected);
});

test("a tree is the same on every run, is typed, and has the types of barewire/wkt", () => {
  const print = () => printTree(parseProto(SHOP).contents(), { messages: PRECOMPILED_MESSAGES });
  const modules = print();
  expect(modules).toEqual(print());
  const timestamp = modules.get("google/protobuf/timestamp.ts");
  expect(timestamp).toContain('export type Timestamp = import("barewire/wkt").Timestamp;');
  expect(timestamp).toContain("export function readTimestamp(input: Reading, offset: number,");
});

test("a list or a run that no array can hold is refused, with the table engine's path", () => {
  expect([nextItem("a"), nextItem("a", { length: 89_000_000 })]).toEqual(["a[0]", undefined]);
  const claimsGigabyte = { source: fromHex("8080808004"), offset: 0, end: 2 ** 30 + 5 };
  expect(refusal(() => readRun(claimsGigabyte, readFixed32, 5)).code).toBe("too-large");
});
