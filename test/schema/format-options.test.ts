import { fromJson, parseProto } from "barewire/schema";
import { expect, test } from "vitest";

const Node = parseProto(`
  message Node { optional int32 id = 1; optional Node next = 2; repeated Node kids = 3; extensions 100; }
  extend Node { optional int32 rank = 100; }`).message("Node");

test.each([
  ['{"next":{"[rank]":"high"}}', "next[rank]"],
  ['{"kids":[{"[rank]":"high"}]}', "kids[0][rank]"],
  ['{"kids":[{"next":{"id":"one"}}]}', "kids[0].next.id"],
])("the error for %s has the path %s", (json, path) => {
  expect(() => fromJson(Node, json)).toThrow(expect.objectContaining({ path }));
});
