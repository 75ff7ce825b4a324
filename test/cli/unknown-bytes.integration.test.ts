// The steps from bytes that nobody has described to a type that decodes them.
import { fromHex } from "barewire";
import { explain, formatExplanation, inferSchema } from "barewire/inspect";
import { expect, test } from "vitest";
import { shell } from "../helpers/cli.ts";

const STRUCT = "0a080a016112031a0162";

test.each([
  "--type google.protobuf.Struct",
  "--type Struct",
  "--proto google/protobuf/struct.proto --type Struct",
  "--proto google/protobuf/any.proto --type google.protobuf.Struct",
])("a well-known type needs no file: %s", (flags) => {
  expect(JSON.parse(shell(`barewire decode --json ${flags} ${STRUCT}`).stdout)).toEqual({ a: "b" });
});

test.each([
  ["--type Strukt", "near it: google.protobuf.Struct"],
  ["--proto google/protobuf/any.proto --type Struct", 'there is no message "Struct"'],
])("%s is a wrong command line", (flags, cause) => {
  expect(shell(`barewire explain ${flags} 0801`)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test("the vectors of a well-known type verify without a schema", () => {
  expect(shell("barewire vectors --type Struct | barewire verify").stdout).toMatch(/: \d+ passed, 0 failed\n$/);
});

test("infer uses the complete fields of a truncated sample, and of no other invalid sample", () => {
  expect(shell("barewire infer 0896011206555344")).toMatchObject({
    status: 0,
    stdout: inferSchema([fromHex("089601")]),
    stderr: expect.stringContaining("using only its first 3 of 8 bytes"),
  });
  expect(shell("barewire infer 0896010f")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("its first 3 bytes are complete fields"),
  });
  expect(shell("barewire infer 1206555344").status).toBe(1);
});

test("the table gives a word no packed reading, but the tree keeps it", () => {
  const word = explain(fromHex("0a0463697479"));
  expect(formatExplanation(word)).toMatch(/string "city"\n$/);
  expect(word.fields[0].alternatives).toMatchObject([{ type: "packed int64" }]);
  expect(formatExplanation(explain(fromHex("0a02217e")))).toContain("or packed int64 [33, 126]");
});

test.each([
  ["1a07 5a c3", "string"],
  ["1a09 5a6f e282", "string"],
  ["1a09 5a6f f09f98", "string"],
  ["1a09 616f ff", "bytes"],
  ["1a09 61ff c3", "bytes"],
])("the truncated field %s is shown as %s", (hex, type) => {
  expect(explain(fromHex(hex)).fields[0]).toMatchObject({ type, notes: ["cut short"] });
});
