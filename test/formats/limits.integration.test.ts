// Reaching the default of maxFields takes millions of fields.
import { fromJson, fromJsonValue, fromText, packAny, parseProto, SchemaError, toJson } from "barewire/schema";
import { expect, test } from "vitest";
import { Any } from "../../src/wkt/any.ts";

test("defaults count towards maxFields", () => {
  const fields = Array.from({ length: 2000 }, (_, index) => `int32 f${index} = ${index + 1};`).join("");
  const List = parseProto(
    `syntax = "proto3"; message Wide { ${fields} } message List { repeated Wide a = 1; }`,
  ).message("List");
  const list = (count) => `[${Array(count).fill("{}")}]`;
  const facts = expect.objectContaining({
    constructor: SchemaError,
    code: "too-large",
    limit: expect.objectContaining({ option: "maxFields" }),
  });
  expect(() => fromJson(List, `{"a":${list(10_000)}}`)).toThrow(facts);
  expect(() => fromText(List, `a: ${list(2)}`, { maxFields: 4000 })).toThrow(facts);
  expect(fromText(List, `a: ${list(2)}`, { maxFields: 4001 }).a).toHaveLength(2);
  expect(() => toJson(Any, packAny(List, { a: [{}] }), { types: [List], maxFields: 9 })).toThrow(facts);
});

test("the default maxFields grows with the value, as it does with text", () => {
  const fields = Array.from({ length: 9 }, (_, index) => `int32 f${index} = ${index + 2};`).join("");
  const M = parseProto(`syntax = "proto3"; message M { repeated M kids = 1; ${fields} }`).message("M");
  const kids = new Array(200_000).fill({});
  expect(fromJsonValue(M, { kids }).kids).toHaveLength(200_000);
  expect(() => fromJsonValue(M, { kids }, { maxFields: 1_000_000 })).toThrow("maxFields");
});
