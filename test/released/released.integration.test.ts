// Programs that were written against a release run here against the built package.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { startGrpcJs } from "../helpers/grpc-servers.ts";
import { readJson, samples } from "../helpers/releases.ts";

const TIMEOUT = 240_000;

/** Returns stdout. Fails, with what the process printed, unless it exits with 0. */
async function node(args, { input = "", ...options } = {}) {
  const running = promisify(execFile)(process.execPath, args, { timeout: TIMEOUT - 10_000, ...options });
  running.child.stdin.end(input);
  const { stdout } = await running.catch((error) => expect.fail(`${error.message}${error.stdout}`));
  return stdout;
}

const programs = samples("programs").flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /\.c?js$/.test(name) && name !== "support.js")
    .map((name) => `${folder}/${name}`),
);
const apps = samples("typescript/app.ts");

test.concurrent.each(programs)("%s still runs", (path) => node([path]), TIMEOUT);

test.concurrent(
  "generated code, and the applications over it, still pass strict type checks",
  async () => {
    const flags = "--noEmit --strict --module nodenext --target es2022 --types node --skipLibCheck".split(" ");
    await node(["node_modules/typescript/bin/tsc", ...flags, ...apps]);
  },
  TIMEOUT,
);

test.concurrent.each(apps)("%s still runs", async (app) => {
  const { outputFiles } = buildSync({
    entryPoints: [app],
    bundle: true,
    packages: "external",
    format: "esm",
    write: false,
  });
  await node(["--input-type=module"], { input: outputFiles[0].text });
});

test.each(samples("values.json"))("import and require still give each value in %s", async (path) => {
  const input = `
    import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    for (const [path, names] of Object.entries(${readFileSync(path, "utf8")})) {
      for (const module of [await import(path), require(path)]) {
        for (const name of names) if (module[name] === undefined) console.log(path, name);
      }
    }`;
  expect(await node(["--input-type=module"], { input })).toBe("");
});

test.each(samples("manual/outputs.json"))("the manual's examples still print %s", async (path) => {
  const outputs = readJson(path);
  const options = { cwd: dirname(path), env: { ...process.env, GRPC_URL: (await startGrpcJs()).url } };
  const printed = await node([resolve("test/released/run-manual.js"), ...Object.keys(outputs)], options);
  expect(JSON.parse(printed)).toEqual(outputs);
});

/** An error names the first flag that is wrong. So if it names one that is added last, all before it were taken. */
async function refusedOf(lines) {
  const input = lines.map((line) => `${line} --no-such-flag`).join("\n");
  const results = JSON.parse(await node(["test/released/run-commands.cjs"], { input }));
  expect(results).toHaveLength(lines.length);
  return results.filter(({ status, stderr }) => status === 0 || !stderr.includes("--no-such-flag"));
}

test.each(samples("flags.txt"))("the command still takes every flag in %s", async (path) => {
  expect(await refusedOf(readFileSync(path, "utf8").trim().split("\n"))).toEqual([]);
});

test("that check would notice a lost command, flag, value, choice or repetition", async () => {
  const lost = [
    "code refund",
    "explain --gone",
    "explain --bits=1",
    "explain --in=morse",
    "explain --type=1 --type=1",
    "call -gone",
    "as grpcurl -gone",
    "as protoc --plugin=1",
  ];
  expect(await refusedOf(lost)).toHaveLength(lost.length);
});
