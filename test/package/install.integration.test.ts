// The package as a user gets it: by each route of docs/install.md, in an empty folder.

import { execFile, execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, test, vi } from "vitest";
import manifest from "../../package.json";
import { install } from "../helpers/install.js";
import { PROTOC } from "../helpers/protoc.ts";
import { temporaryFolder, writeFiles } from "../helpers/temporary.js";
import { findRuntime, OFFLINE } from "../runtimes/find.js";

vi.setConfig({ testTimeout: 400_000 });

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });

const PAGE = readFileSync("docs/install.md", "utf8");
const sectionOf = (title) => PAGE.split(/^#+ /m).find((section) => section.startsWith(`${title}\n`));
const blockOf = (text, language) => new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "ms").exec(text)[1];
/** The commands in a section's table, by their first column. */
const commandsOf = (title) =>
  Object.fromEntries(Array.from(sectionOf(title).matchAll(/^\| (.*?) +\| `(.*)` +\|$/gm), (row) => row.slice(1)));
const [FROM_FILE, FROM_GIT] = [commandsOf("From the packed file"), commandsOf("From git")];

const root = temporaryFolder();
const repository = join(root, "repository");
const PACKED_NAME = `barewire-${manifest.version}.tgz`;
const packed = join(root, "barewire", PACKED_NAME);
const npmProject = temporaryFolder();

// A copy of the working tree, so that what is not committed yet is tested too.
const files = run(".", "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n");
for (const file of files.filter((name) => existsSync(name))) cpSync(file, join(repository, file));
run(repository, "git", "init");
run(repository, "git", "add", ".");
run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "test");
run(repository, "git", "repack", "-ad");

// Yarn takes no file: URL for git. Git can clone from a server of plain files.
const gitServer = createServer((request, response) => {
  const file = join(repository, new URL(request.url, "http://127.0.0.1").pathname.replace("/barewire.git", ".git"));
  if (existsSync(file)) response.end(readFileSync(file));
  else response.writeHead(404).end();
});
await new Promise((listening) => gitServer.listen(0, "127.0.0.1", listening));
afterAll(() => void gitServer.close());

const managers = install("test/package/managers");
const registry = run(".", "npm", "config", "get", "registry").trim();
const tools = [join(managers, ".bin"), ...["bun", "deno"].map((id) => dirname(findRuntime(id).command))];
const ENV = {
  ...process.env,
  ...OFFLINE,
  PATH: [...tools, process.env.PATH].join(delimiter),
  REPO: `file://${repository}`,
  BAREWIRE_SKIP_TYPES: "1",
  NO_COLOR: "1",
  // These name the npm that runs the tests, and other managers would pass them on.
  npm_config_user_agent: undefined,
  npm_execpath: undefined,
  NPM_CONFIG_REGISTRY: registry,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
  pnpm_config_registry: registry,
  pnpm_config_prefer_offline: "true",
  pnpm_config_update_notifier: "false",
};
const YARN_1 = {
  YARN: join(managers, "yarn/bin/yarn.js"),
  YARN_REGISTRY: registry,
  YARN_DISABLE_SELF_UPDATE_CHECK: "true",
  YARN_CACHE_FOLDER: join(root, "yarn-1"),
};
const YARN_4 = {
  YARN: join(managers, "@yarnpkg/cli-dist/bin/yarn.js"),
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
  YARN_ENABLE_TELEMETRY: "0",
  YARN_GLOBAL_FOLDER: join(root, "yarn-4"),
  REPO: `http://127.0.0.1:${gitServer.address().port}/barewire.git`,
};

/** Runs a script and gives its output. Both Yarns have the same command name, so `$YARN` picks one. */
async function shell(cwd, script, env = {}) {
  const args = ["-ec", `yarn() { node "$YARN" "$@"; }\n${script}`];
  try {
    return (await promisify(execFile)("bash", args, { cwd, env: { ...ENV, ...env } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

let packing: Promise<string> | undefined;
/** All routes from the packed file share this one, which is the only build with declarations. */
async function copyPackedFile(folder) {
  packing ??= shell(root, blockOf(sectionOf("Make the packed file"), "sh"), { BAREWIRE_SKIP_TYPES: undefined });
  await packing;
  cpSync(packed, join(folder, PACKED_NAME));
}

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

const README_EXAMPLE = blockOf(readFileSync("README.md", "utf8"), "js");

/** `runtime` runs a file, and `command` is the `barewire` command. */
async function expectToWork(folder, { runtime, command, env }) {
  writeFiles(folder, {
    "readme.mjs": README_EXAMPLE,
    "payment.mjs": readFileSync("examples/payment.js"),
  });
  const promised = Array.from(README_EXAMPLE.matchAll(/^console\.log.*; \/\/ (.*)$/gm), ([, line]) => `${line}\n`);
  // Each runtime prints an object with its own quotes and line breaks.
  const plain = (text) => text.replace(/,(?=\s*})|["'\s]/g, "");
  expect(plain(await shell(folder, `${runtime} readme.mjs`, env))).toBe(plain(promised.join("")));
  expect(await shell(folder, `${runtime} payment.mjs`, env)).toMatch(/Submitted: false.*After.*Submitted: true/s);
  expect(await shell(folder, `${command} --version`, env)).toBe(`${manifest.version}\n`);
}

const NPM = { runtime: "node", command: "npx --no -- barewire" };
const PNPM = { runtime: "node", command: "pnpm --silent exec barewire" };
const BUN = { runtime: "bun --no-install", command: "bun --bun --silent run barewire" };
const yarn = (env) => ({ runtime: "yarn $QUIET node", command: "yarn $QUIET barewire", env });
const STRICT_NPM = { ...NPM, env: { npm_config_strict_allow_scripts: "true" } };

/** Each route: its name, its row in the page's table, and how to use the result. */
const FILE_ROUTES = [
  ["npm", "npm", { ...NPM, folder: npmProject }],
  ["strict npm", "npm, with scripts off or `strict-allow-scripts`", STRICT_NPM],
  ["pnpm", "pnpm", PNPM],
  ["Yarn 1", "Yarn 1 or 4", yarn({ ...YARN_1, QUIET: "--silent" })],
  ["Yarn 4", "Yarn 1 or 4", yarn(YARN_4)],
  ["Bun", "Bun", BUN],
];
const GIT_ROUTES = [
  ["npm", NPM],
  ["pnpm", PNPM],
  ["Yarn 4", yarn(YARN_4)],
  ["Bun", BUN],
];

test("every row of the page has a route here", () => {
  expect([...new Set(FILE_ROUTES.map(([, row]) => row))]).toEqual(Object.keys(FROM_FILE));
  expect(GIT_ROUTES.map(([row]) => row)).toEqual(Object.keys(FROM_GIT));
});

describe.concurrent("the README's example, a payment and the command work", () => {
  // This one is first because it starts the longest build.
  test("with Deno", async () => {
    const section = sectionOf("Deno");
    const folder = temporaryFolder({ "package.json": blockOf(section, "json") });
    await copyPackedFile(folder);
    await shell(folder, `${blockOf(section, "sh")}deno install`);
    const runtime = `deno ${findRuntime("deno").args.join(" ")}`;
    await expectToWork(folder, { runtime, command: /The command is `(.*)`/.exec(section)[1] });
  });

  test.each(GIT_ROUTES)("with %s, from git", async (row, use) => {
    const folder = temporaryFolder({ "package.json": "{}" });
    await shell(folder, FROM_GIT[row], use.env);
    await expectToWork(folder, use);
  });

  test.each(FILE_ROUTES)("with %s, from the packed file", async (_, row, { folder = temporaryFolder(), ...use }) => {
    writeFiles(folder, { "package.json": "{}" });
    await copyPackedFile(folder);
    await shell(folder, FROM_FILE[row], use.env);
    await expectToWork(folder, use);
  });
});

test.concurrent.each([
  ["npm with scripts off", 'npm install --ignore-scripts "git+$REPO"', NPM],
  ["Bun without trust", 'bun add "git+$REPO"', BUN],
])("after an install from git by %s, the command says what to do", async (_, script, { command }) => {
  const folder = temporaryFolder({ "package.json": "{}" });
  await shell(folder, script);
  await expect(shell(folder, `${command} --version`)).rejects.toThrow(/is not built.*bun pm trust.*install\.md/s);
  expect(existsSync(join(folder, "node_modules/barewire/docs/install.md"))).toBe(true);
});

test("the package has one dependency and all its files, and every path loads by import and by require", () => {
  const modules = join(npmProject, "node_modules");
  expect(readdirSync(modules).filter((entry) => entry[0] !== ".")).toEqual(["barewire", "tweetnacl"]);
  writeFileSync(join(npmProject, "main.mjs"), `const load = (path) => import(path);\n${MAIN_JOB}`);
  writeFileSync(join(npmProject, "main.cjs"), `const load = require;\n${MAIN_JOB}`);
  for (const file of ["main.mjs", "main.cjs"]) expect(run(npmProject, "node", file)).toBe("089601 true true\n");
  const shipped = ["dist/playground.html", "dist/ui.html", "docs/wire-format.md", "examples/tiny-codec.ts"];
  expect(shipped.filter((path) => !existsSync(join(modules, "barewire", path)))).toEqual([]);
  expect(run(npmProject, "npx", "--no", "barewire", "decode", "089601")).toBe("1: 150\n");
  const plugin = `--plugin=${join(modules, ".bin/protoc-gen-barewire")}`;
  run(".", PROTOC, plugin, `--barewire_out=${npmProject}`, "-Itest/runtimes", "basket.proto");
  expect(readdirSync(npmProject).filter((name) => name.startsWith("basket"))).toHaveLength(1);
});

test.each([
  ["module", 'const { fromHex } = await import("barewire");'],
  ["commonjs", 'const { fromHex } = require("barewire");'],
])("a stack trace in a %s program leads to the line of source that throws", (type, load) => {
  const source = `${load} try { fromHex("0") } catch (error) { console.log(error.stack) }`;
  const stack = run(npmProject, "node", "--enable-source-maps", `--input-type=${type}`, "--eval", source);
  const [, file, line] = stack.match(/fromHex \((.*node_modules.barewire.src.*\.ts):(\d+):/);
  expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain("throw ");
});

test("no built file names the folder that it was built in", () => {
  const dist = join(npmProject, "node_modules/barewire/dist");
  const files = readdirSync(dist, { recursive: true }).filter((name) => name.includes("."));
  expect(files).toContain("index.cjs.map");
  expect(files.filter((name) => readFileSync(join(dist, name), "utf8").includes("barewire-build-"))).toEqual([]);
});

test("a library that exports generated codecs and their values can write its own declarations", () => {
  const folder = npmProject;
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
