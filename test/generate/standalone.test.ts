import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseProto } from "barewire/schema";
import { afterAll, expect, test } from "vitest";
import { own, shipped } from "../schema/protoc.ts";

// Inside the package, so that "barewire" means the built one.
mkdirSync("dist", { recursive: true });
const folder = mkdtempSync(resolve("dist/generated-"));
afterAll(() => rmSync(folder, { recursive: true }));

const schemas = { own: parseProto(own), shipped: parseProto(shipped) };
for (const [name, schema] of Object.entries(schemas)) writeFileSync(join(folder, `${name}.ts`), schema.toTypeScript());

test("each message has two named interfaces, and each enum a type", () => {
  const schema = parseProto(`syntax = "proto3"; package shop;
    message Node { uint64 node_id = 1; repeated Node children = 2; oneof tag { Kind kind = 3; string text = 4; } }
    enum Kind { LEAF = 0; }
    service Nodes { rpc Watch(Node) returns (stream Node); }`);
  expect(schema.toTypeScript()).toMatchInlineSnapshot();
});

async function load(name, text) {
  writeFileSync(join(folder, name), text);
  return import(join(folder, name));
}

test("a type's full name is the same whatever other files are named", async () => {
  const schema = parseProto({ a: "package a; message Status {}", b: "package b.v1; message Status {}" });
  for (const files of [["a"], ["a", "b"], ["b", "a"]]) {
    const generated = await load(`${files.join("")}.ts`, schema.toTypeScript(files));
    expect([generated.a_Status.name, generated.Status.name]).toEqual(["a.Status", "a.Status"]);
    expect(generated.b_v1_Status?.name).toBe(files.length > 1 ? "b.v1.Status" : undefined);
  }
  expect(schema.toTypeScript()).toMatch(/@deprecated .*\n {2}a_Status as Status,/);
});

test("a file that extends an imported message brings that message", async () => {
  const schema = parseProto({
    base: "package feed; message Trip { extensions 100 to 199; } message Unused {}",
    nyc: 'package nyc; import "base"; extend feed.Trip { optional int32 track = 100; }',
  });
  const { Trip, Unused } = await load("nyc.ts", schema.toTypeScript(["nyc"]));
  expect([Trip.decode(Uint8Array.of(0xa0, 6, 7)), Unused]).toEqual([{ "[nyc.track]": 7 }, undefined]);
});

test.each(Object.keys(schemas))("the codecs of the %s files describe themselves as the schema's do", async (name) => {
  const table = ({ fields }) =>
    fields.map(({ type, ...field }) => ({ ...field, type: type.fields ? type.name : type }));
  const codecs = Object.values(await import(join(folder, `${name}.ts`))).filter((value) => value.encode);
  expect(codecs.length).toBeGreaterThan(20);
  for (const codec of codecs) expect(table(codec), codec.name).toEqual(table(schemas[name].message(codec.name)));
});

test("a message set reads and writes its items", async () => {
  const value = { "[corner.legacy.Member.item]": { name: "x" } };
  const bytes = schemas.own.message("Set").encode(value);
  const generated = await import(join(folder, "own.ts"));
  expect([generated.Set.encode(value), generated.Set.decode(bytes)]).toEqual([bytes, value]);
});

test("they pass strict type checks, and recursive types keep their fields' types", () => {
  const use = `import { Tree } from "./own.ts";
    import { FileDescriptorSet, TestAllTypesProto3 } from "./shipped.ts";
    declare const bytes: Uint8Array;
    export const name: string | undefined = FileDescriptorSet.decode(bytes).file[0].messageType[0].nestedType[0].field[0].name;
    export const id: bigint | undefined = TestAllTypesProto3.decode(bytes).optionalNestedMessage?.corecursive?.optionalInt64;
    // @ts-expect-error
    Tree.encode({ owner: { trees: [{ leaf: { case: "data", value: 1 } }] } });
    // @ts-expect-error
    Tree.decode(bytes).branches.get("a")?.owner?.trees[0].nope;`;
  writeFileSync(join(folder, "use.ts"), use);
  const flags =
    "--strict --noUnusedLocals --noEmit --skipLibCheck --module nodenext --target es2022 --allowImportingTsExtensions";
  const { status, stdout } = spawnSync("node_modules/.bin/tsc", [...flags.split(" "), join(folder, "use.ts")], {
    encoding: "utf8",
  });
  expect([status, stdout]).toEqual([0, ""]);
});
