import { loadDescriptorSet, parseProto } from "barewire/schema";
import { expect, test } from "vitest";
import { FileSet } from "../helpers/protos.ts";
import { DECLARED, fileWith, HOSTILE, WRONG } from "./option-files.ts";

const schema = parseProto(HOSTILE);

test.each([
  ["kinds.proto", { "[o.file]": 1, goPackage: "kinds" }],
  ["kinds.near", { "[o.field]": 2, "[kinds.near]": 3 }],
  ["M.a", { "[kinds.M.near]": "inner", "[kinds.near]": 4, features: { "[pb.cpp]": { stringType: 2 } } }],
  ["pick", { "[o.oneof]": 5 }],
  ["M.proto", { deprecated: true }],
  [".kinds.M.E", { "[o.enum]": 6 }],
  ["kinds.M.ZERO", { "[o.value]": 7 }],
  ["E.ZERO", { "[o.value]": 7 }],
  ["S", { "[o.service]": 8 }],
  ["/kinds.S/Call", { "[o.method]": 9 }],
])("the options of %s", (name, options) => {
  expect(schema.options(name)).toMatchObject(options);
});

test("an unknown name gets a hint", () => {
  expect(() => schema.options("kinds.S.Cal")).toThrow("near it: kinds.S.Call");
  expect(() => schema.options("kind.proto")).toThrow('did you mean "kinds.proto"');
  expect(() => schema.options(undefined)).toThrow("there is no symbol");
});

test.each(WRONG)("$options loads, and is refused when it is read", ({ files, reason, column }) => {
  const place = { file: "use.proto", line: 3, column, reason: expect.stringContaining(reason) };
  const wrong = parseProto(files);
  expect(() => wrong.options("M")).toThrow(expect.objectContaining(place));
});

test("a wrong option in a descriptor names its symbol", () => {
  const set = parseProto({ ...DECLARED, "use.proto": fileWith("(b) = 1") }).toDescriptorSet();
  const error = { code: "invalid-descriptor", file: "use.proto", path: "o.use.M" };
  expect(() => loadDescriptorSet(set).options("M")).toThrow(expect.objectContaining(error));
});

test("changing the result does not change the schema", () => {
  const before = schema.toDescriptorSet();
  schema.options("M7")["[o.data]"].fill(9);
  schema.options("on_file").targets.push(3);
  schema.options("M19").features.jsonFormat = 1;
  expect(schema.options("M7")["[o.data]"]).toEqual(Uint8Array.of(255, 0, 1));
  expect(schema.toDescriptorSet()).toEqual(before);
});

test("an option import is read only for options, and stays out of the schema", () => {
  const text = 'edition = "2024"; import option "o.proto"; message M { option (o.i) = 1; }';
  const lazy = parseProto(text, { readImport: (name) => DECLARED[name] });
  expect(lazy.options("M")["[o.i]"]).toBe(1);
  expect(lazy.list("files")).toEqual(["schema.proto"]);
  expect(() => parseProto(text).options("M")).toThrow(expect.objectContaining({ code: "missing-import", column: 63 }));
});

test("an option from a file that is not imported names the import", () => {
  const loose = parseProto({ ...DECLARED, "use.proto": "message M { option (o.i) = 1; }" });
  expect(() => loose.options("M")).toThrow('add import "o.proto"');
});

test("a lenient set needs neither imports nor descriptor.proto", () => {
  const { file } = FileSet.decode(parseProto({ ...DECLARED, "use.proto": fileWith("(i) = 1") }).toDescriptorSet());
  const bare = file.filter(({ name }) => !name.startsWith("google/")).map((proto) => ({ ...proto, dependency: [] }));
  expect(loadDescriptorSet(FileSet.encode({ file: bare }), { lenient: true }).options("M")["[o.i]"]).toBe(1);
});

test("an item of a message set goes by its own name or its type's", () => {
  for (const name of ["o.Item", "o.Item.item"]) {
    const bagged = parseProto({ ...DECLARED, "use.proto": fileWith(`(rule).bag = { [${name}] { n: 1 } }`) });
    expect(bagged.options("M")["[o.rule]"].bag).toEqual({ "[o.Item.item]": { n: 1 } });
  }
});
