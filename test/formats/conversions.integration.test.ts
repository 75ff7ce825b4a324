import { fromText, loadDescriptorSet, parseProto, toJson, toText } from "barewire/schema";
import { expect, test, vi } from "vitest";
import { Any } from "../../src/wkt/any.ts";
import { protoc } from "../helpers/protoc.ts";

test("a message set's extension may have the number 2,000,000,000", () => {
  const files = {
    "a.proto": `message Set { option message_set_wire_format = true; extensions 4 to max; }
      message Item { optional int32 n = 1; } extend Set { optional Item far = 2000000000; }`,
  };
  const text = "[far] {\n  n: 5\n}\n";
  const theirs = new Uint8Array(protoc(files, ["--encode=Set", "a.proto"], text).stdout);
  const Type = loadDescriptorSet(parseProto(files).toDescriptorSet()).message("Set");
  expect(Type.encode(fromText(Type, text))).toEqual(theirs);
  expect(toText(Type, Type.decode(theirs))).toBe(text);
  expect(toJson(Type, Type.decode(theirs))).toBe('{"[far]":{"n":5}}');
});

// This loads the source a second time, so it has a process to itself.
test("another copy of the package reads this one's schemas", async () => {
  const schema = parseProto(`syntax = "proto3"; import "google/protobuf/any.proto";
    message Tree { map<string, Tree> named = 3; google.protobuf.Any any = 4; } message Leaf { int32 n = 1; }`);
  const [Tree, Leaf] = [schema.message("Tree"), schema.message("Leaf")];
  const json = '{"named":{"a":{}},"any":{"@type":"type.googleapis.com/Leaf","n":1}}';
  vi.resetModules();
  const other = await import("barewire/schema");
  expect(other.toJson).not.toBe(toJson);
  const value = other.fromJson(Tree, json);
  expect(other.toJson(Tree, value)).toBe(json);
  expect(other.toJson(Any, value.any, { types: schema })).toContain('"n":1');
  expect(other.fromText(Any, "[type.googleapis.com/Leaf] { n: 1 }", { types: [Leaf] })).toEqual(value.any);
  expect(() => other.toJson(Tree, { any: { ...value.any, value: Uint8Array.of(8) } })).toThrow(
    "any: the Any's bytes are not a valid Leaf",
  );
});
