import { fromText, loadDescriptorSet, parseProto, toJson, toText } from "barewire/schema";
import { expect, test } from "vitest";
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
