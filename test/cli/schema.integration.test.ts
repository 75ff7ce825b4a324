import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folder, shell } from "../helpers/cli.ts";
import { descriptorSet, protoc } from "../helpers/protoc.ts";

const protos = {
  "shop/money.proto": 'syntax = "proto3"; package shop; message Money { sint64 units = 1; }',
  "shop/order.proto":
    'syntax = "proto3"; package shop; import "shop/money.proto"; message Order { string order_id = 1; Money total = 2; }',
};
const files = {
  ...Object.fromEntries(Object.entries(protos).map(([name, text]) => [`api/${name}`, text])),
  "shop.binpb": descriptorSet(protos),
  "one.proto": "message One { required int32 a = 1; optional int32 b = 2; }",
  "wide.proto": Buffer.from("\ufeffmessage One {\r\n optional int32 b = 2; }", "utf16le"),
  "latin.proto": Buffer.from("// café\nmessage One { optional int32 b = 2; }", "latin1"),
  "lost.proto": 'import "elsewhere/thing.proto"; message Lost { optional Thing a = 1; }',
  "annotated.proto":
    'import "google/api/field_behavior.proto"; message A { optional int32 a = 1 [(behavior) = REQUIRED]; }',
  "maps.proto": 'syntax = "proto3"; message Maps { map<sint32, bool> numbers = 1; map<string, Maps> names = 2; }',
  "vectors.json":
    '{"version":1,"vectors":[{"name":"a","hex":"0805","value":{"units":-3}},{"name":"b","hex":"0a0178","type":"Order","value":{"order_id":"x"}}]}',
};
for (const [name, content] of Object.entries(files)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

const HEX = "0a017812020805";
const ORDER = "--proto api/shop/order.proto --type Order";

test.each([
  "-I api --proto shop/order.proto",
  "-Iapi --proto api/shop/order.proto",
  "--proto api/shop/order.proto",
  "--proto api/shop/order.proto --proto api/shop/money.proto",
  "--proto api",
  "--protoset shop.binpb",
  "--protoset shop.binpb --protoset shop.binpb",
])("decode %s", (schema) => {
  expect(shell(`barewire decode ${schema} --type Order ${HEX}`).stdout).toBe(
    'order_id: "x"\ntotal {\n  units: -3\n}\n',
  );
});

test.each(["text", "json"])("%s goes both ways", (format) => {
  const { stdout } = shell(
    `barewire decode ${ORDER} --format ${format} ${HEX} | barewire encode ${ORDER} --format ${format} --out hex`,
  );
  expect(stdout).toBe(`${HEX}\n`);
});

test.each([
  [`encode ${ORDER} '{"total":{"units":-3}}' --out hex`, "12020805"],
  [`explain ${ORDER} ${HEX}`, "units"],
  [`diff ${ORDER} ${HEX} 0a017812020806`, "total.units"],
  [`edit ${ORDER} set total.units 3 ${HEX} --out hex`, "0a017812020806"],
  ["verify --proto api/shop/order.proto --type Money vectors.json", "2 passed, 0 failed"],
  ["decode --proto wide.proto 1001", "b: 1"],
  ["decode --proto latin.proto 1001", "b: 1"],
  ["generate -I api shop/order.proto", "total: /* @__PURE__ */ field(2, Money)"],
  ["generate --protoset shop.binpb", "total: /* @__PURE__ */ field(2, Money)"],
])("%s", (args, text) => {
  expect(shell(`barewire ${args}`).stdout).toContain(text);
});

test.each([
  ["decode --proto annotated.proto 0801", "a: 1\n", 'no type needs: annotated.proto:1:8: the import "google/api/'],
  ["decode --proto one.proto 1001", "b: 1\n", "warning: field One.a: this required field is missing"],
  ["encode --proto one.proto 'b: 1' --out hex", "1001\n", "warning: field a: this required field is missing"],
  [
    "edit --proto one.proto remove a 08011001 --out hex",
    "1001\n",
    "warning: field One.a: the result is not a valid One",
  ],
  ["decode --proto one.proto --format json 08011801", '{\n  "a": 1\n}\n', "JSON leaves out the unknown fields"],
])("%s warns and goes on", (args, stdout, warning) => {
  expect(shell(`barewire ${args}`)).toEqual({ status: 0, stdout, stderr: expect.stringContaining(warning) });
});

test.each([
  ["decode --proto api/shop/order.proto --type Ordr 00", 2, "near it: shop.Order"],
  ["decode --proto api/shop/order.proto 00", 2, "--type is required, such as shop.Money, shop.Order"],
  [`decode ${ORDER} --format protoscope 00`, 2, "takes no type"],
  [
    "decode --proto lost.proto 00",
    1,
    'lost.proto:1:57: there is no type "Thing", and the import "elsewhere/thing.proto" was not found; name the directory that holds it with -I',
  ],
  ["decode --proto nope.proto 00", 1, "nope.proto: no such file"],
  ["decode --proto shop.binpb 00", 1, "goes with --protoset"],
  ["decode --protoset one.proto 00", 1, "not a descriptor set"],
  [`encode ${ORDER} 'total { unit: 1 }'`, 1, 'line 1, column 9: shop.Money has no field "unit"; did you mean "units"?'],
  ["encode --deterministic '1: 1'", 2, "--deterministic needs a type"],
  ["generate", 2, "expected a .proto file"],
])("%s is refused", (args, status, problem) => {
  expect(shell(`barewire ${args}`)).toEqual({ status, stdout: "", stderr: expect.stringContaining(problem) });
});

test("encode --deterministic writes what protoc --deterministic_output does", () => {
  const text = 'names { key: "b" value { numbers { key: 1 } numbers { key: -1 } } } names { key: "a" value {} }';
  const json = '{"names":{"b":{"numbers":{"1":false,"-1":false}},"a":{}}}';
  const args = ["--encode=Maps", "--deterministic_output", "maps.proto"];
  const theirs = `${Buffer.from(protoc({ "maps.proto": files["maps.proto"] }, args, text).stdout).toString("hex")}\n`;
  for (const input of [text, json]) {
    expect(shell("barewire encode --proto maps.proto --deterministic --out hex", { input }).stdout).toBe(theirs);
    expect(shell("barewire encode --proto maps.proto --out hex", { input }).stdout).not.toBe(theirs);
  }
});
