import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { toHex } from "barewire";
import { loadProto } from "barewire/node";
import { expect, test } from "vitest";
import { temporaryFolder } from "../helpers/temporary.js";

const P3 = 'syntax = "proto3";';
const root = temporaryFolder({
  "api/shop/order.proto": `${P3} package shop; import "shop/money.proto"; message Order { Money total = 1; }`,
  "api/shop/money.proto": `${P3} package shop; message Money { int32 cents = 1; }`,
  "api/README.md": "not a schema",
  "api/.cache/old.proto": "broken",
  "api/node_modules/other.proto": "broken",
  "app/cart.proto": `${P3} import "shop/order.proto"; message Cart { shop.Order order = 1; }`,
  "annotated/a.proto": `${P3} import "annotated/b.proto"; import "rules.proto"; message A { B b = 1 [(rule) = 1]; }`,
  "annotated/b.proto": `${P3} import "rules.proto"; message B {}`,
  "mixed/a/near.proto": 'import "beside.proto";',
  "mixed/a/beside.proto": "message Beside {}",
  "mixed/a/shared.proto": "message Shared {}",
  "mixed/b/far.proto": 'import "a/shared.proto";',
  "twins/a/x.proto": "message A {}",
  "twins/b/x.proto": "message B {}",
  "utf16.proto": Buffer.from("\ufeffmessage Wide {}", "utf16le"),
  "set.binpb": Buffer.from("0a030a0161", "hex"),
  "empty/notes.txt": "",
});
const at = (path) => join(root, path);
symlinkSync(at("api"), at("api/shop/loop"), "junction");

test.each([
  ["a folder", at("api")],
  ["a folder's URL", pathToFileURL(at("api"))],
  ["a folder below the root of its imports", at("api/shop"), { importPaths: [at("api")] }],
  ["a name below an import path", "shop/order.proto", { importPaths: [pathToFileURL(at("api"))] }],
  ["a folder and one of its files", [at("api"), at("api/shop/money.proto")]],
])("loads %s", async (_, paths, options) => {
  const schema = await loadProto(paths, options);
  expect(schema.list("files")).toEqual(["shop/money.proto", "shop/order.proto"]);
  expect(toHex(schema.message("Order").encode({ total: { cents: 5 } }))).toBe("0a020805");
});

test("finds imports above a file, and in another named folder", async () => {
  expect((await loadProto(at("api/shop/order.proto"))).list("messages")).toEqual(["shop.Money", "shop.Order"]);
  expect((await loadProto([at("app"), at("api")])).list("messages")).toEqual(["shop.Money", "shop.Order", "Cart"]);
});

test("names a folder's files from the root that their imports show, and warns once of a missing import", async () => {
  const warnings = [];
  const schema = await loadProto(at("annotated"), { onMissingImport: (name, { file }) => warnings.push([name, file]) });
  expect(schema.list("files")).toEqual(["annotated/b.proto", "annotated/a.proto"]);
  expect(warnings).toEqual([["rules.proto", "annotated/b.proto"]]);
});

test("loads a folder whose imports start from different roots", async () => {
  expect((await loadProto(at("mixed"))).list("messages").sort()).toEqual(["Beside", "Shared"]);
});

test("keeps two files of one base name apart, and reads UTF-16", async () => {
  expect((await loadProto([at("twins"), at("utf16.proto")])).list("messages")).toEqual(["A", "B", "Wide"]);
});

test.each([
  ["missing-import", "nothing.proto: no such file", at("nothing.proto")],
  ["missing-import", "this folder holds no .proto file", at("empty")],
  ["missing-import", '"rules.proto" was not found; name the directory that holds it with importPaths', at("annotated")],
  ["missing-import", 'no type "shop.Order", and the import "shop/order.proto"', at("app"), { onMissingImport() {} }],
  ["invalid-proto", "give their common root with importPaths", [at("twins/a"), at("twins/b")]],
  ["invalid-proto", "a descriptor set goes with loadDescriptorSet", at("set.binpb")],
  ["invalid-option", "use parseProto", `${P3} message A {}`],
  ["invalid-option", "at least one", []],
  ["invalid-option", "found undefined", undefined],
  ["invalid-option", "found an empty string", ""],
  ["invalid-option", "another kind of URL", new URL("http://127.0.0.1/a.proto")],
  ["invalid-option", "importPaths must hold paths", at("api"), { importPaths: [5] }],
  ["invalid-option", "onMissingImport must be a function", at("api"), { onMissingImport: true }],
])("refuses with %s: %s", async (code, text, paths, options) => {
  const expected = { name: "SchemaError", code, message: expect.stringContaining(text) };
  await expect(loadProto(paths, options)).rejects.toMatchObject(expected);
});
