// The samples in test/released/ were written against version 0.1.0, and run here against the built package.
// They are never edited: when one fails, a user's program has broken, and the package is what must change.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { fromFragment } from "../../web/shared/playground-link.ts";
import links from "./aca6de6/stored/links.json";

const FOLDER = "test/released/aca6de6";
const APP = `${FOLDER}/typescript/app.ts`;

/** The start of each file's SHA-256. A later release adds files, and changes none. */
const CHECKSUMS = {
  "programs/code-api.js": "26dabfbd46e48b1d",
  "programs/codec.js": "75212014d4be5c23",
  "programs/command.js": "af11cd54150f7ff4",
  "programs/commonjs.cjs": "c2663ddd7ad7020e",
  "programs/exports.json": "65c9bfcf09a1e9cc",
  "programs/flags.json": "6425a6880eb42e10",
  "programs/grpc.js": "e0868b18dbac4a0f",
  "programs/inspect.js": "1fb3b21740007652",
  "programs/intents.json": "af90b2b660ce1d43",
  "programs/messages.json": "8412b7c61ec3f9bf",
  "programs/schema.js": "907b692e33a69b05",
  "programs/support.js": "4b13ca7adcbe6fe2",
  "public-names.txt": "b94b08fc879b900f",
  "stored/key.json": "2ca0797d301d594f",
  "stored/legacy.proto": "7bbf46d8a91bd798",
  "stored/links.json": "5603bad747302abc",
  "stored/shop.proto": "576c875068399b8c",
  "stored/vectors.json": "8ce68c4e7c7bc1fb",
  "typescript/app.ts": "dfdb2198d1961769",
  "typescript/generated.ts": "f2fdccbd925c67ac",
};

/** Rejects, with what the process printed, unless it exits with 0. */
async function node(args, input?) {
  const running = promisify(execFile)(process.execPath, args, { timeout: 230_000 });
  running.child.stdin.end(input);
  await running.catch((error) => expect.fail(`${error.message}${error.stdout}`));
}

test("no sample has been edited, added or removed", () => {
  const checksums = readdirSync(FOLDER, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => [
      relative(FOLDER, path).replaceAll("\\", "/"),
      createHash("sha256").update(readFileSync(path)).digest("hex").slice(0, 16),
    ]);
  expect(Object.fromEntries(checksums)).toEqual(CHECKSUMS);
});

test.each(links)("the playground opens the link $fragment", ({ fragment, state }) => {
  expect(fromFragment(fragment)).toMatchObject(state);
});

test.concurrent.each(["command.js", "codec.js", "schema.js", "inspect.js", "code-api.js", "grpc.js", "commonjs.cjs"])(
  "the program %s still runs",
  (name) => node([`${FOLDER}/programs/${name}`]),
  240_000,
);

test.concurrent("generated code, and an application over it, still pass strict type checks", async () => {
  const flags = "--noEmit --strict --module nodenext --target es2022 --types node --skipLibCheck".split(" ");
  await node(["node_modules/typescript/bin/tsc", ...flags, APP]);
}, 240_000);

test.concurrent("that application still runs", async () => {
  const { outputFiles } = buildSync({
    entryPoints: [APP],
    bundle: true,
    packages: "external",
    format: "esm",
    write: false,
  });
  await node(["--input-type=module"], outputFiles[0].text);
});
