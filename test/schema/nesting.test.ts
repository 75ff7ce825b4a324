import { fromJson, fromText, packAny, parseProto, toJson } from "barewire/schema";
import { expect, test } from "vitest";
import { own } from "../helpers/protos.ts";

const schema = parseProto(own);
const [Tree, Any] = ["Tree", "Any"].map((name) => schema.message(name));

test.each([
  ["messages", () => parseProto("message A {".repeat(1e5))],
  ["groups", () => parseProto(`message A {${"optional group A = 1 {".repeat(1e5)}`)],
  ["an aggregate option", () => parseProto(`option (a) = ${"{ a ".repeat(1e5)}`)],
  ["text format", () => fromText(Tree, "twin {".repeat(1e5))],
  ["an unknown field", () => fromText(Tree, "a <".repeat(1e5), { ignoreUnknownFields: true })],
  ["Any in text format", () => fromText(Any, "[a/google.protobuf.Any] {".repeat(1e5))],
  ["JSON", () => fromJson(Tree, '{"twin":'.repeat(1e5))],
  ["JSON, just over", () => fromJson(Tree, `${'{"twin":'.repeat(101)}{}${"}".repeat(101)}`)],
  ["a Value", () => fromJson(schema.message("google.protobuf.Value"), "[".repeat(900) + "]".repeat(900))],
  [
    "Any in Any",
    () =>
      toJson(
        Any,
        Array.from({ length: 3000 }).reduce((any) => packAny(Any, any), {}),
      ),
  ],
])("deep nesting of %s names the limit", (_, run) => {
  expect(run).toThrow(expect.objectContaining({ name: "SchemaError", code: "too-deep" }));
});
