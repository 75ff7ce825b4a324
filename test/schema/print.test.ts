// Whatever a descriptor holds, what is printed from it means the same, or it is refused.

import { createRequire } from "node:module";
import { loadDescriptorSet, SchemaError } from "barewire/schema";
import { describe, expect, test } from "vitest";
import { FileSet } from "../helpers/protos.ts";
import { ATTACKS } from "./attacks.ts";

describe.each([false, true])("lenient: %s", (lenient) => {
  const print = (field, more = {}, file = {}) => {
    const type = { name: "M", field: [{ name: "a", number: 1, label: 1, type: 5, ...field }], ...more };
    const set = FileSet.encode({ file: [{ name: "a.proto", messageType: [type], ...file }] });
    return loadDescriptorSet(set, { lenient }).toProto("M");
  };
  const option = (value, namePart = "x", isExtension = true) => ({
    options: { uninterpretedOption: [{ name: [{ namePart, isExtension }], ...value }] },
  });

  test.each([
    ["a field with no name", { name: undefined }],
    ["a number's default", { defaultValue: ATTACKS[0] }],
    ["a bool's default", { type: 8, defaultValue: "true, json_name = 'b'" }],
    ["an enum's default", { type: 14, typeName: "Gone", defaultValue: ATTACKS[0] }],
    ["a bytes default that ends in a backslash", { type: 12, defaultValue: "\\" }],
    ["an option's name", option({ identifierValue: "a" }, ATTACKS[4])],
    ["an option's identifier", option({ identifierValue: ATTACKS[0] })],
    ["an option's aggregate", option({ aggregateValue: ATTACKS[5] })],
    ["an uninterpreted default", option({ positiveIntValue: 1 }, "default", false)],
    ["a type that is named as a scalar", { type: 11, typeName: "string" }],
    ["a field that is both required and optional", { label: 2, proto3Optional: true }],
    ["a group of another type", { type: 10, typeName: ".M" }],
    ["a reserved name in an edition", {}, { reservedName: [ATTACKS[2]] }, { syntax: "editions", edition: 1000 }],
  ])("%s is refused", (_, ...parts) => {
    expect(() => print(...parts)).toThrow(SchemaError);
  });

  test("quotes in a bytes default are escaped, and a comment in an aggregate is dropped", () => {
    expect(print({ type: 12, defaultValue: '"];\n\\001' })).toContain('[default = "\\"];\\n\\001"];');
    expect(print(option({ aggregateValue: "a: 1 // b" }))).toContain("[(x) = { a : 1 }];");
  });
});

test("the files that @grpc/proto-loader describes can be printed", () => {
  const { loadSync } = createRequire(import.meta.url)("@grpc/proto-loader");
  const files = Object.values(loadSync("test/grpc/echo.proto")).find(
    (type) => type.fileDescriptorProtos,
  ).fileDescriptorProtos;
  const set = FileSet.encode({ file: files.map((bytes) => FileSet.fields[0].type.decode(bytes)) });
  expect(loadDescriptorSet(set, { lenient: true }).toProto()).toMatch(/^service Echo \{$/m);
});
