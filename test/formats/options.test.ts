import { fromJson, fromText, parseProto, toJson, toText } from "barewire/schema";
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

test("options may be getters, or inherited", () => {
  class Settings {
    get indent() {
      return 1;
    }
  }
  expect(toJson(Node, { id: 1 }, new Settings())).toBe('{\n "id": 1\n}');
  const defaults = Object.create({ ignoreUnknownFields: true, unknownFields: false });
  expect(fromJson(Node, '{"other":1,"id":2}', defaults).id).toBe(2);
  expect(fromText(Node, "other: 1 id: 2", defaults).id).toBe(2);
  expect(toText(Node, Node.decode(Uint8Array.of(0x20, 1)), defaults)).toBe("");
});

test.each([{ type: "json" }, { type: Node }, { intent: "checkout" }])("a configuration may hold %o", (settings) => {
  expect(toJson(Node, { id: 1 }, settings)).toBe('{"id":1}');
  expect(fromJson(Node, '{"id":1}', settings).id).toBe(1);
});

test.each([
  [{ type: [Node] }, "types"],
  [{ type: parseProto("") }, "types"],
  [{ intent: 2 }, "indent"],
])("%o is a typo for %s", (settings, name) => {
  expect(() => toJson(Node, {}, settings)).toThrow(`did you mean "${name}"?`);
});
