// The package as a user gets it: from a packed file and from a git URL, in an empty folder.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import manifest from "../../package.json";
import { install } from "../helpers/install.js";
import { temporaryFolder } from "../helpers/temporary.js";

vi.setConfig({ testTimeout: 400_000, hookTimeout: 200_000 });

const root = temporaryFolder();
const [repository, packed] = [join(root, "repository"), join(root, `barewire-${manifest.version}.tgz`)];
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });

beforeAll(() => {
  run(".", "npm", "pack", "--pack-destination", root);
  // A copy of the working tree, so that what is not committed yet is tested too. npm builds it as it installs it.
  const files = run(".", "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n");
  for (const file of files.filter((name) => existsSync(name))) cpSync(file, join(repository, file));
  run(repository, "git", "init");
  run(repository, "git", "add", ".");
  run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "test");
});

const PATHS = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => `barewire${path.slice(1)}`);
const MAIN_JOB = `(async () => {
  const [{ toHex, WireError }, { parseProto }, intents, { createSandbox }] = await Promise.all(["", "/schema", "/intents", "/server"].map((path) => load("barewire" + path)));
  for (const path of ${JSON.stringify(PATHS)}) await load(path);
  const M = parseProto("message M { optional int32 a = 1; }").message("M");
  const code = intents.createClient({ url: "http://sandbox.test", fetch: (await createSandbox()).fetch });
  const { id } = await code.createIntent(await intents.paymentIntent({ amount: 1, currency: "usd", destination: "1".repeat(32) }));
  try { M.decode(Uint8Array.of(8)) } catch (error) { console.log(toHex(M.encode({ a: 150 })), (await code.getStatus(id)).exists, error instanceof WireError) }
})()`;

test.each([
  ["npm pack", packed],
  ["a git URL", `git+file://${repository}`],
])("from %s, import, require and npx work", (name, source) => {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  expect(readdirSync(join(folder, "node_modules")).filter((entry) => entry[0] !== ".")).toEqual([
    "barewire",
    "tweetnacl",
  ]);
  writeFileSync(join(folder, "main.mjs"), `const load = (path) => import(path);\n${MAIN_JOB}`);
  writeFileSync(join(folder, "main.cjs"), `const load = require;\n${MAIN_JOB}`);
  for (const file of ["main.mjs", "main.cjs"]) expect(run(folder, "node", file)).toBe("089601 true true\n");
  const shipped = ["dist/playground.html", "dist/ui.html", "docs/wire-format.md", "examples/tiny-codec.ts"];
  expect(shipped.filter((path) => !existsSync(join(folder, "node_modules/barewire", path)))).toEqual([]);
  expect(run(folder, "npx", "--no", "barewire", "decode", "089601")).toBe("1: 150\n");
  expect(run(folder, "npx", "--no", "--", "barewire", "--version")).toBe(`${manifest.version}\n`);
});

test.each([
  ["module", 'const { fromHex } = await import("barewire");'],
  ["commonjs", 'const { fromHex } = require("barewire");'],
])("a stack trace in a %s program leads to the line of source that throws", (type, load) => {
  const source = `${load} try { fromHex("0") } catch (error) { console.log(error.stack) }`;
  const stack = run(join(root, "npm pack"), "node", "--enable-source-maps", `--input-type=${type}`, "--eval", source);
  const [, file, line] = stack.match(/fromHex \((.*node_modules.barewire.src.*\.ts):(\d+):/);
  expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain("throw ");
});

test("no built file names the folder that it was built in", () => {
  const dist = join(root, "npm pack/node_modules/barewire/dist");
  const files = readdirSync(dist, { recursive: true }).filter((name) => name.includes("."));
  expect(files).toContain("index.cjs.map");
  expect(files.filter((name) => readFileSync(join(dist, name), "utf8").includes(resolve(".") + sep))).toEqual([]);
});

test("a library that exports generated codecs and their values can write its own declarations", () => {
  const folder = join(root, "npm pack");
  writeFileSync(
    join(folder, "echo.mts"),
    run(folder, "npx", "--no", "barewire", "generate", resolve("test/grpc/echo.proto")),
  );
  const source = `import { createGrpcClient, webTransport } from "barewire/grpc";
    import { parseProto } from "barewire/schema";
    import { Echo, Note } from "./echo.mjs";
    const client = createGrpcClient({ transport: webTransport({ url: "echo.test" }) });
    export const reply = await client.unary(Echo.Say, { count: 1 }), count: number = reply.count;
    export const { encode, decode } = Note, bytes = encode(reply), parsed = parseProto("").message("M").decode(bytes);
    // @ts-expect-error
    client.unary(Echo.Say, { count: "1" });`;
  writeFileSync(join(folder, "use.mts"), source);
  const flags = "--strict --declaration --module nodenext --target es2022 use.mts".split(" ");
  expect(run(folder, resolve("node_modules/.bin/tsc"), ...flags)).toBe("");
});

test("publint and are-the-types-wrong are clean", () => {
  const linters = join(install("test/package/linters"), ".bin");
  expect(run(".", join(linters, "publint"), "run", packed, "--strict")).toContain("All good!");
  expect(run(".", join(linters, "attw"), packed, "--no-definitely-typed")).toContain("No problems found");
});
