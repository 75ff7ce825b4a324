import { runInNewContext } from "node:vm";
import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { toHex } from "barewire";
import { fromJson, fromJsonValue, fromText, parseProto, toJson, toJsonValue, toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { randomSchemaWithValues } from "../helpers/random-schema.ts";

const schema = parseProto(`syntax = "proto3";
  import "google/protobuf/any.proto"; import "google/protobuf/struct.proto"; import "google/protobuf/timestamp.proto";
  enum Role { GUEST = 0; ADMIN = 1; }
  message M {
    int64 id = 1; repeated fixed64 ids = 2; double ratio = 3; map<string, Role> roles = 4; Role role = 5; bytes data = 6;
    google.protobuf.Timestamp at = 7; google.protobuf.Value any_json = 8; google.protobuf.Any extra = 9; repeated M kids = 10;
  }`);
const M = schema.message("M");

test("agrees with protobuf-es on values of random schemas", () => {
  const options = fc.record({ protoNames: fc.boolean(), enumNumbers: fc.boolean() });
  fc.assert(
    fc.property(randomSchemaWithValues(), options, ({ text, type, values: [value] }, { protoNames, enumNumbers }) => {
      const registry = es.createFileRegistry(
        es.fromBinary(FileDescriptorSetSchema, parseProto(text).toDescriptorSet()),
      );
      const theirType = registry.getMessage(type.name);
      const bytes = type.encode(value);
      const theirOptions = { registry, useProtoFieldName: protoNames, enumAsInteger: enumNumbers };
      const theirs = es.toJson(theirType, es.fromBinary(theirType, bytes), theirOptions);
      const ours = toJsonValue(type, value, { protoNames, enumNumbers });
      expect(withShortFloats(ours, theirs)).toEqual(ours);
      expect(fromJsonValue(type, theirs)).toEqual(type.decode(bytes));
      expect(type.decode(es.toBinary(theirType, es.fromJson(theirType, ours, { registry })))).toEqual(
        type.decode(bytes),
      );
    }),
    { numRuns: 200 },
  );
});

/** Their JSON, with our digits for each float: 0.1, as protoc prints it, where they give 0.10000000149011612. */
function withShortFloats(ours, theirs) {
  if (typeof ours === "number" && Object.is(Math.fround(ours), theirs)) return ours;
  if (typeof theirs !== "object" || theirs === null) return theirs;
  if (Array.isArray(theirs)) return theirs.map((item, index) => withShortFloats(ours?.[index], item));
  return Object.fromEntries(Object.entries(theirs).map(([key, item]) => [key, withShortFloats(ours?.[key], item)]));
}

test("keeps 64-bit integers, the sign of zero, the special forms and a key called __proto__", () => {
  const json = JSON.parse(`{"id":"9007199254740993","ratio":-0,"roles":{"__proto__":"ADMIN"},"data":"AQI=",
    "at":"1969-12-31T23:59:59.000000001Z","anyJson":[null,1e300,{"a":-0}],"extra":{"@type":"a/M","id":"-1"}}`);
  const value = fromJsonValue(M, json);
  expect(value).toMatchObject({ id: 2n ** 53n + 1n, ratio: -0, roles: new Map([["__proto__", 1]]) });
  expect(toJsonValue(M, value)).toStrictEqual(json);
});

test("takes safe numbers, bigints, undefined for absent, and objects of another realm", () => {
  const json = runInNewContext("({ id: -(2 ** 53 - 1), ids: [2n ** 64n - 1n, -0], role: undefined })");
  expect(fromJsonValue(M, json)).toMatchObject({ id: 1n - 2n ** 53n, ids: [2n ** 64n - 1n, 0n], role: 0 });
});

const cycle = { kids: [] };
cycle.kids.push(cycle);
let deep = {};
for (let level = 0; level < 100_000; level++) deep = { deep };

test.each([
  ["id: 9007199254740992 is beyond 2^53, so it may have been rounded", JSON.parse('{"id":9007199254740993}')],
  ["id: -9007199254740992 is beyond 2^53", { id: -(2 ** 53) }],
  ["ids[1]: 10000000000000000000 is beyond 2^53", { ids: [1, 1e19] }],
  ["id: expected an integer", { id: 1.5 }],
  ['ratio: expected a JSON value, found NaN; write it as the string "NaN"', { ratio: Number.NaN }],
  ["kids[0].at: expected a JSON value, found a Date", { kids: [{ at: new Date() }] }],
  ["roles: expected a JSON value, found a Map", { roles: new Map() }],
  ["data: expected a JSON value, found a Uint8Array", { data: new Uint8Array(1) }],
  ["ids[0]: expected a JSON value, found undefined", { ids: new Array(1) }],
  ['anyJson["a b"]: expected a JSON value, found a function', { anyJson: { "a b"() {} } }],
  ["an instance of a class", new (class {})()],
  ["kids[0]: the value contains itself", cycle],
  ["deeper than the call stack", { anyJson: deep }],
  ["expected an object for M, found a string", "{}"],
])("fromJsonValue refuses: %s", (message, json) => {
  const error = expect.objectContaining({ name: "SchemaError", message: expect.stringContaining(message) });
  expect(() => fromJsonValue(M, json)).toThrow(error);
});

test("fromJson points to fromJsonValue", () => {
  expect(() => fromJson(M, { id: 1 })).toThrow("use fromJsonValue");
});

test("the printers take an enum by name, and an object for a map", () => {
  const value = { roles: { ada: "ADMIN" }, role: "ADMIN" };
  expect(toJsonValue(M, value)).toEqual(value);
  expect(toJson(M, value)).toBe(JSON.stringify(value));
  expect(toText(M, value)).toBe('roles {\n  key: "ada"\n  value: ADMIN\n}\nrole: ADMIN\n');
  for (const print of [toJson, toText]) expect(() => print(M, { role: "ADMN" })).toThrow('did you mean "ADMIN"');
});

test.each([
  [fromJsonValue, { extra: { "@type": "a/M", roles: { b: 1, a: 1 } } }],
  [fromJson, '{"extra":{"@type":"a/M","roles":{"b":1,"a":1}}}'],
  [fromText, 'extra { [a/M] { roles { key: "b" value: 1 } roles { key: "a" value: 1 } } }'],
])("%o sorts the maps inside an Any, if asked", (read, input) => {
  const [a, b] = ["22050a01611001", "22050a01621001"];
  expect(toHex(read(M, input).extra.value)).toBe(b + a);
  expect(toHex(read(M, input, { deterministic: true }).extra.value)).toBe(a + b);
});
