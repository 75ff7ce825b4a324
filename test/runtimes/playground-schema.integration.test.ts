import { toBase64 } from "barewire";
import { expect, test } from "vitest";
import { descriptorSet } from "../helpers/protoc.ts";
import { FILES, ORDER, ORDER_TREE } from "../helpers/shop.ts";
import { eventually, open } from "./open-playground.js";

test("a .proto file or a Code message gives names and JSON", async () => {
  const { page, fill, text, settle } = await open({ input: "0801" });
  await fill("#proto", 'syntax = "proto3"; message M { sint32 air_temp = 1; message Inner {} }');
  expect([await text("#tree"), JSON.parse(await page.inputValue("#json"))]).toEqual([
    "1 air_temp sint32 -1",
    { airTemp: -1 },
  ]);
  await page.selectOption("#type", "code.GetStatusResponse");
  await settle();
  expect(JSON.parse(await page.inputValue("#json"))).toEqual({ exists: true });
  await fill("#proto", "message M { optional strng a = 1; }");
  expect([await text("#proto-note"), await text("#tree")]).toEqual([
    expect.stringMatching(/^line 1, column 22: .*"string"/),
    "1 int64 1",
  ]);
});

test("the well-known types need no schema, and a schema of imports alone chooses among them", async () => {
  const { page, choose, fill, text } = await open({ input: "0a0c 0a0463697479 1204 1a024869" });
  await choose("#type", "google.protobuf.Struct");
  expect(JSON.parse(await page.inputValue("#json"))).toEqual({ city: "Hi" });
  await choose("#type", "google.protobuf.Api");
  expect(await text("#proto-note")).toBe("The bytes are read as google.protobuf.Api.");
  await fill("#proto", 'syntax = "proto3"; import "google/protobuf/struct.proto"; import "google/protobuf/api.proto";');
  expect(await text("#proto-note")).toBe(
    "This schema declares no message of its own. The bytes are read as google.protobuf.Struct.",
  );
  expect(await page.locator('#type [value="google.protobuf.Struct"]').count()).toBe(1);
  await fill("#proto", "enum E { A = 0; }");
  expect(await text("#proto-note")).toMatch(/^This schema declares no message of its own. Without a message type/);
});

test("an import that only options use is a warning, and one that a type needs is an error", async () => {
  const { fill, text } = await open({ input: "0801" });
  await fill("#proto", 'import "rules.proto"; message M { optional sint32 a = 1 [(rule) = 1]; }');
  expect([await text("#proto-note"), await text("#tree")]).toEqual([
    expect.stringMatching(/read as M\. Warning: .*rules\.proto/),
    "1 a sint32 -1",
  ]);
  await fill("#proto", 'import "rules.proto"; message M { optional Rule a = 1; }');
  expect(await text("#proto-note")).toContain('no type "Rule", and the import "rules.proto" was not found');
});

test("a pasted schema gets the message that fits, which follows the input but not an edit", async () => {
  const { page, choose, fill, paste, text } = await open({ input: "0a026869 1001" });
  const proto = `syntax = "proto3";
    message Flag { string name = 1; bool on = 2; }
    message Count { string name = 1; int32 count = 2; int32 more = 3; }
    message Last { double x = 1; }`;
  await paste("#proto", proto);
  expect(await text("#proto-note")).toBe("The bytes are read as Flag. Count fits equally well.");
  await fill("#input", "0a026869 1007");
  expect(await text("#type option:checked")).toBe("Best fit: Count");
  await fill("#json", '{"name": "hi", "count": 1}');
  expect(await text("#tree")).toBe('1 name string "hi" 2 count int32 1');
  await fill("#input", '{"x": 1}');
  expect(await text("#tree")).toBe("1 x double 1");
  await fill("#input", "7801");
  expect(await text("#proto-note")).toContain("No message of this schema fits");

  await fill("#input", "0a026869 1007");
  await choose("#type", "Flag");
  await page.press("#proto", "ControlOrMeta+End");
  await page.keyboard.type(" ");
  await eventually(() => text("#tree")).toContain("on bool true");
  await paste("#proto", proto);
  expect(await text("#tree")).toContain("count int32 7");
  expect(await (await open({ input: "0a026869 1007", proto, type: "*" })).text("#proto-note")).toContain("as Last");
});

test("several files can be opened, dropped one by one, removed and linked to", async () => {
  const { page, copy, drop, text } = await open();
  const { "shop/order.proto": order, "shop/price.proto": price } = FILES;
  await drop("header", { "order.bin": Buffer.from(ORDER, "hex"), "order.proto": order });
  await eventually(() => text("#proto-note")).toContain('"shop/price.proto" was not found');
  await drop("#proto", { "price.proto": price });
  await eventually(() => text("#tree")).toBe(ORDER_TREE);
  await page.getByRole("button", { name: "order.proto", exact: true }).click();
  expect(await page.inputValue("#proto")).toBe(order);

  const linked = await open(new URL(await copy("Link")).hash);
  expect(await linked.text("#tree")).toBe(ORDER_TREE);
  for (const name of ["order", "price"]) await linked.page.getByRole("button", { name: `Remove ${name}` }).click();
  await eventually(() => linked.text("#tree")).toContain("1 int64 150");
  const picked = Object.entries({ "price.proto": price, "order.proto": order });
  await linked.page.setInputFiles(
    "#schema-file",
    picked.map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) })),
  );
  await eventually(() => linked.text("#tree")).toBe(ORDER_TREE);
});

test("several files can be pasted, one by one or all at once", async () => {
  const { page, paste, text } = await open({ input: ORDER });
  await paste("#proto", FILES["shop/order.proto"]);
  await page.getByRole("button", { name: "Add shop/price.proto" }).click();
  await paste("#proto", FILES["shop/price.proto"]);
  expect(await text("#tree")).toBe(ORDER_TREE);
  const again = await open({ input: ORDER });
  await again.paste("#proto", Object.values(FILES).join("\n"));
  expect(await again.text("#tree")).toBe(ORDER_TREE);
});

test("protoc's descriptor set can be dropped, pasted or linked to", async () => {
  const set = descriptorSet(FILES);
  const { page, drop, paste, text } = await open({ input: ORDER });
  await drop("header", { "shop.binpb": set });
  await eventually(() => text("#tree")).toBe(ORDER_TREE);
  expect(await page.inputValue("#proto")).toContain("message Order {");
  await paste("#proto", "message Other { optional int32 a = 1; }");
  expect(await text("#tree")).toContain("1 a int32 150");
  await paste("#proto", toBase64(set));
  expect(await text("#tree")).toBe(ORDER_TREE);
  await drop("#input", { "shop.binpb": set });
  await eventually(() => text("#tree")).toContain("shop/price.proto");

  const linked = await open({ input: ORDER, protoset: toBase64(set, { url: true }), type: "shop.Order" });
  expect(await linked.text("#tree")).toBe(ORDER_TREE);
  await linked.drop("header", { "bad.protoset": "nonsense" });
  await eventually(() => linked.text("#proto-note")).toContain("not a descriptor set");
});
