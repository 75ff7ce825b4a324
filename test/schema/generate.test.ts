import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseProto } from "barewire/schema";
import { afterAll, expect, test } from "vitest";
import { own, shipped } from "./protoc.ts";

// Inside the package, so that "barewire" means the built one.
mkdirSync("dist", { recursive: true });
const folder = mkdtempSync(resolve("dist/generated-"));
afterAll(() => rmSync(folder, { recursive: true }));

const schemas = { own: parseProto(own), shipped: parseProto(shipped) };
for (const [name, schema] of Object.entries(schemas)) writeFileSync(join(folder, `${name}.ts`), schema.toTypeScript());

test("the declarations read as if written by hand", () => {
  const schema = parseProto(`syntax = "proto3"; package shop;
    message Node { uint64 node_id = 1; repeated Node children = 2; oneof tag { Kind kind = 3; string text = 4; } }
    enum Kind { LEAF = 0; }
    service Nodes { rpc Watch(Node) returns (stream Node); }`);
  expect(
    schema.toTypeScript(),
  ).toBe(`import { enumeration, field, type Infer, message, oneof, repeated } from "barewire";

export const Kind = enumeration("shop.Kind", {
  LEAF: 0,
});

export const Node = message("shop.Node", {
  nodeId: field(1, "uint64"),
  children: repeated(2, () => Node),
  tag: oneof({
    kind: field(3, Kind),
    text: field(4, "string"),
  }),
});
export type Node = Infer<typeof Node>;

export const Nodes = {
  Watch: { service: "shop.Nodes", method: "Watch", request: Node, response: Node, stream: "server" },
} as const;
`);
});

test.each(Object.keys(schemas))("the codecs of the %s files describe themselves as the schema's do", async (name) => {
  const table = ({ fields }) =>
    fields.map(({ type, ...field }) => ({ ...field, type: type.fields ? type.name : type }));
  const codecs = Object.values(await import(join(folder, `${name}.ts`))).filter(
    (value) => value.encode && !/\.(Set|MessageSetCorrect)$/.test(value.name),
  );
  expect(codecs.length).toBeGreaterThan(20);
  for (const codec of codecs) expect(table(codec), codec.name).toEqual(table(schemas[name].message(codec.name)));
});

test("a message set keeps its items as unknown fields", async () => {
  const bytes = schemas.own.message("Set").encode({ "[corner.legacy.Member.item]": { name: "x" } });
  const generated = await import(join(folder, "own.ts"));
  expect(generated.Set.decode(bytes)).toEqual({ $unknown: [bytes] });
  expect(generated.Set.fields).toEqual([]);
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
