import { expect, test } from "vitest";
import { fromHex } from "../../src/bytes/hex.ts";
import { diff, edit, explain } from "../../src/entries/inspect.ts";
import { parseProto } from "../../src/entries/schema.ts";

const schema = parseProto(`syntax = "proto3";
  import "google/protobuf/any.proto";
  message Box { repeated google.protobuf.Any items = 1; map<string, google.protobuf.Any> named = 2; bytes raw = 3; }
  message Note { string text = 1; sint32 count = 2; }`);
const [Box, Note] = [schema.message("Box"), schema.message("Note")];
const any = (hex, name = "Note") => ({ typeUrl: `x/${name}`, value: typeof hex === "string" ? fromHex(hex) : hex });
const box = (...held) => Box.encode({ items: [any(...held)] });
const paths = (a, b) => diff(a, b, Box).differences.map(({ path }) => path);

test("diff names the field inside nested Anys, and edit takes that path", () => {
  const [a, b] = [box(box("1001"), "Box"), box(box("1003"), "Box")];
  expect(paths(a, b)).toEqual(["items[0].value.items[0].value.count"]);
  expect(edit(a, paths(a, b)[0], { set: -2 }, Box)).toEqual(b);
  expect(edit(box(""), "items[0].value.count", { set: -2 }, Box)).toEqual(box("1003"));
  const [x, y] = ["", "1003"].map((hex) => Box.encode({ named: { k: any(hex) } }));
  expect(paths(x, y)).toEqual(['named["k"].value.count']);
  expect(Box.decode(edit(x, paths(x, y)[0], { set: -2 }, Box))).toEqual(Box.decode(y));
  expect(edit(x, 'named["k"]', { remove: true }, Box)).toHaveLength(0);
  expect(() => edit(x, 'named["a.b"].value.count', { set: 1 }, Box)).toThrow("no such key");
  expect(() => explain(x, Box, { as: { raw: "Boxx" } })).toThrow(/did you mean "?Box/);
});

test("an Any that cannot be opened is compared as bytes", () => {
  expect(paths(box("1001"), box("10"))).toEqual(["items[0].value"]);
  expect(paths(box("1001", "Gone"), box("1003", "Gone"))).toEqual(["items[0].value"]);
  expect(paths(box("1001"), box("1003", "Box"))).toEqual(["items[0].type_url", "items[0].value"]);
  expect(diff(box("0a01611001"), box("10010a0161"), Box).verdict).toBe("different");
  expect(() => edit(box("", "Gone"), "items[0].value.count", { set: 1 }, Box)).toThrow("not in the schema");
});

test.each([Note, undefined])("long values are shown where they differ", (type) => {
  const [a, b] = ["1", "2"].map((end) => Note.encode({ text: "word ".repeat(40) + end }));
  expect(diff(a, b, type).differences[0].detail).toBe(
    'the value near byte 200 is …"rd word 1" in A but …"rd word 2" in B',
  );
});

test("explain reads a bytes field as a message", () => {
  const bytes = fromHex("1a021003");
  for (const options of [{ type: Box, as: { raw: "Note" } }, { as: { 3: Note } }]) {
    expect(explain(bytes, options).fields[0]).toMatchObject({ type: "Note", fields: [{ name: "count", value: -2 }] });
  }
  const nested = explain(fromHex("1a041a021003"), Box, { as: { raw: "Box", "raw.raw": "Note" } });
  expect(nested.fields[0].fields[0].type).toBe("Note");
  expect(explain(fromHex("1a051003"), { as: { 3: Note } }).error.code).toBe("truncated");
  expect(() => explain(fromHex("0801"), { as: { 1: Note } })).toThrow("cannot be read as Note");
});
