// The built package where the web's globals are missing, and under the oldest TypeScript that it supports.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { install, requireFrom } from "../helpers/install.js";
import { temporaryProject } from "../helpers/temporary.js";

const HOSTS = "test/package/hosts";
const modules = install(HOSTS);
const PATHS = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => `barewire${path.slice(1)}`);
const PORTABLE_PATHS = PATHS.filter((path) => path !== "barewire/node");
const requireAll = (paths) => `globalThis.loaded = [${paths.map((path) => `require("${path}")`)}];`;

function run(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
}

const bundle = (contents) =>
  buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    write: false,
    external: ["crypto"],
    logLevel: "error",
  }).outputFiles[0].text;

/** Its strings are too long for the fast paths. */
const SMOKE = String.raw`(() => {
  const { fromHex, toBase64, toHex } = require("barewire");
  const { compile } = require("barewire/compile");
  const { explain, formatExplanation } = require("barewire/inspect");
  const { fromJson, fromText, parseProto, toJson, toText } = require("barewire/schema");
  const Note = parseProto('syntax = "proto3"; message Note { string text = 1; bytes data = 2; }').message("Note");
  const text = "\ufeffé山🎁".repeat(60);
  const bytes = Note.encode({ text, data: fromHex("0102") });
  const note = Note.decode(bytes);
  const copies = [note, compile(Note).decode(bytes), fromJson(Note, toJson(Note, note)), fromText(Note, toText(Note, note))];
  const result = { hex: toHex(bytes), base64: toBase64(note.data), same: copies.map((copy) => copy.text === text) };
  result.isExplained = formatExplanation(explain(bytes)).includes("山");
  try {
    Note.decode(bytes.fill(0xff, 700, 701));
  } catch (error) {
    result.error = error.code;
  }
  return result;
})()`;
const EXPECTED = {
  hex: `0ad005${Buffer.from("\ufeffé山🎁".repeat(60)).toString("hex")}12020102`,
  base64: "AQI=",
  same: [true, true, true, true],
  isExplained: true,
  error: "invalid-utf8",
};

test("importing reads no global of the host, but for an optional look at Buffer", () => {
  const read = new Set();
  const context = {};
  const language = runInNewContext("Object.getOwnPropertyNames(globalThis)");
  for (const name of Object.getOwnPropertyNames(globalThis).filter((name) => !language.includes(name))) {
    Object.defineProperty(context, name, { get: () => void read.add(name) });
  }
  runInNewContext(bundle(requireAll(PORTABLE_PATHS)), context);
  expect([...read]).toEqual(["Buffer"]);
});

test("under jest with jsdom", () => {
  const project = temporaryProject({
    "package.json": "{}",
    "smoke.test.js": `test("smoke", async () => {
      expect(typeof TextEncoder).toBe("undefined");
      ${requireAll(PATHS)}
      expect(${SMOKE}).toEqual(${JSON.stringify(EXPECTED)});

      const { Any } = require("barewire/wkt");
      const foreign = Buffer.from("0a0161", "hex");
      expect(foreign instanceof Uint8Array).toBe(false);
      for (const bytes of [foreign, foreign.buffer.slice(foreign.byteOffset, foreign.byteOffset + 3)]) {
        expect(Any.decode(bytes).typeUrl).toBe("a");
        expect([...Any.encode({ value: bytes })]).toEqual([0x12, 3, ...foreign]);
      }
      const { messages } = await require("barewire/inspect").openInput(Buffer.from("0801", "utf16le"));
      expect([...messages[0]]).toEqual([8, 1]);
    });`,
  });
  const config = { testEnvironment: join(modules, "jest-environment-jsdom"), transform: {}, cacheDirectory: "cache" };
  run(project, join(modules, "jest/bin/jest.js"), "--runInBand", "--no-watchman", "--config", JSON.stringify(config));
});

test("in QuickJS", async () => {
  const { newQuickJSWASMModuleFromVariant } = requireFrom(HOSTS, "quickjs-emscripten-core");
  const quickJs = await newQuickJSWASMModuleFromVariant(requireFrom(HOSTS, "@jitl/quickjs-wasmfile-release-sync"));
  const program = bundle(`${requireAll(PORTABLE_PATHS)} globalThis.result = ${SMOKE};`);
  expect(quickJs.evalCode(`${program}; [typeof TextEncoder, result]`)).toEqual(["undefined", EXPECTED]);
});

test("the declarations and generated code compile with the oldest TypeScript that the manual names, and with ours", () => {
  const { version } = requireFrom(HOSTS, "typescript/package.json");
  expect(readFileSync("docs/typescript.md", "utf8")).toContain(`TypeScript ${version.replace(/\.\d+$/, "")} or later`);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2022",
    types: [],
    skipDefaultLibCheck: true,
  };
  const project = temporaryProject({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "shop.proto": `syntax = "proto3"; enum Status { NEW = 0; } message Order { Status status = 1; }
      service Orders { rpc Place(Order) returns (Order); }`,
    "main.ts": `${PATHS.map((path) => `import "${path}";`).join("\n")}
      import { type Bytes, encodeDelimited } from "barewire";
      import { verifyVectors } from "barewire/inspect";
      import { packAny, toJson } from "barewire/schema";
      import * as compiled from "./compiled/shop.js";
      import * as plain from "./plain/shop.js";

      for (const types of [plain, compiled, Object.values(plain), Object.values(compiled)]) {
        toJson(plain.Order, {}, { types });
        verifyVectors("", { types });
      }
      const framed: Bytes[] = [plain.Order.encode({})].map(encodeDelimited);
      new Response(framed[0]);
      // @ts-expect-error: bytes must not have become any.
      framed[0].nothing;
      // @ts-expect-error: names are not types.
      toJson(plain.Order, {}, { types: ["Order"] });
      // @ts-expect-error: a codec alone is not a list.
      toJson(plain.Order, {}, { types: plain.Order });
      // @ts-expect-error: Status has no such name.
      packAny(plain.Order, { status: "OLD" }, { urlPrefix: "" });`,
  });
  const generate = [resolve("dist/cli/barewire.cjs"), "generate", "shop.proto"];
  run(project, ...generate, "--out", "plain");
  run(project, ...generate, "--out", "compiled", "--compiled");
  run(project, join(modules, "typescript/bin/tsc"));
  run(project, resolve("node_modules/typescript/bin/tsc"), "--skipLibCheck");
});
