import { fromHex } from "barewire";
import { parseProto } from "barewire/schema";
import { expect, test } from "vitest";
import { fitBytes } from "../../../web/playground/worker/best-fit.ts";
import { loadSchema } from "../../../web/playground/worker/schema.ts";
import { EMPTY, fromFragment, toFragment } from "../../../web/shared/playground-link.ts";
import { own } from "../../helpers/protos.ts";
import { FILES } from "../../helpers/shop.ts";

const typesOf = (schema) => schema.list("messages").map((name) => schema.message(name));
const load = (state) => loadSchema({ ...EMPTY, ...state });

test.each([
  ["text", "0a026869", "string a = 1;", "bytes a = 1;"],
  ["invalid UTF-8", "0a01ff", "bytes a = 1;", "string a = 1;"],
  ["a nested message", "0a020801", "Inner a = 1;", "string a = 1;"],
  ["a number above 1", "0807", "int32 a = 1;", "bool a = 1;"],
  ["a number above 32 bits", "088080808020", "int64 a = 1;", "int32 a = 1;"],
  ["a field that comes twice", "08010802", "repeated int32 a = 1;", "int32 a = 1;"],
  ["a map", "0a050a01611001", "map<string, int32> a = 1;", "map<int32, string> a = 1;"],
  ["an unknown field", "0a026869 7801", "string a = 1;", "int32 a = 1;"],
  ["truncated bytes", "0a026869 1205", "string a = 1;", "int32 a = 1;"],
  ["fewer absent fields", "0a026869", "string a = 1;", "string a = 1; int32 b = 2;"],
])("the best fit for %s does not depend on the order of the messages", (_, hex, right, wrong) => {
  const messages = [`message Right { ${right} }`, `message Wrong { ${wrong} }`];
  for (const order of [messages, messages.toReversed()]) {
    const schema = parseProto(`syntax = "proto3"; ${order.join(" ")} message Inner { int32 a = 1; }`);
    const candidates = typesOf(schema).filter(({ name }) => name !== "Inner");
    expect(fitBytes(candidates, fromHex(hex))[0].name).toBe("Right");
  }
});

test("files that lost their folders, or were pasted as one text, give the same types", async () => {
  for (const files of [FILES, own]) {
    const expected = (await load({ files })).types.toSorted();
    const bare = Object.fromEntries(Object.entries(files).map(([path, text]) => [path.split("/").at(-1), text]));
    expect(expected.length).toBeGreaterThan(2);
    for (const state of [{ files: bare }, { proto: Object.values(files).join("\n") }]) {
      const { types, error } = await load(state);
      expect([error, types.toSorted()]).toEqual([undefined, expected]);
    }
  }
});

test("an error in the second of two pasted files has the line of the whole text", async () => {
  const proto = Object.values(FILES).join("\n").replace("string currency", "strng currency");
  expect((await load({ proto })).error).toMatch(/^line 8, column 17/);
});

test("a link keeps files, a descriptor set and the step, and is refused when a browser could not open it", () => {
  const state = { ...EMPTY, files: { ...FILES, "empty.proto": "" }, protoset: "Cg-_", type: "?", step: "3" };
  expect(fromFragment(toFragment(state))).toEqual(state);
  expect(toFragment({ ...state, protoset: "A".repeat(3e6) })).toBeUndefined();
});
