// Uses the manual's examples that do nothing on their own: a worker and its client, a testee, and a recipe for Google.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { fromHex } from "barewire";
import { loadProto, serve } from "barewire/node";
import { echoServer, temporaryFolder } from "../../aca6de6/programs/support.js";
import worker from "../manual/workers-1.js";
import { placeOrder } from "../manual/workers-2.js";

const sample = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const require = createRequire(import.meta.url);
const root = dirname(require.resolve("barewire/package.json"));
const project = temporaryFolder();
const node = (args, env) =>
  promisify(execFile)(process.execPath, args, { cwd: project, env: { ...process.env, ...env } });

const { url, close } = await serve(worker);
assert.deepEqual(await placeOrder(url, { item: "tea", quantity: 2 }), { item: "tea", cents: 500n });
assert.equal((await fetch(url, { method: "POST", body: fromHex("0a037465") })).status, 400);
assert.equal((await fetch(url)).status, 405);
await close();

const { version, vectors } = JSON.parse(readFileSync(sample("stored/vectors.json"), "utf8"));
const few = [vectors.find(({ name }) => name === "id: 2^53 + 1"), vectors.find(({ error }) => error)];
writeFileSync(join(project, "few.json"), JSON.stringify({ version, vectors: few }));
// protobuf-es is given only the field that these vectors use.
writeFileSync(join(project, "shop.proto"), 'syntax = "proto3"; package depot.v1; message Parcel { int64 id = 1; }');
writeFileSync(join(project, "shop.binpb"), (await loadProto(join(project, "shop.proto"))).toDescriptorSet());
const testee = `"${process.execPath}" "${sample("manual/vectors-1.mjs")}"`;
const command = join(root, require("barewire/package.json").bin.barewire);
const { stdout } = await node([command, "verify", "few.json", "--proto", "shop.proto", "--against", testee, "--json"]);
assert.deepEqual(
  JSON.parse(stdout).results.map(({ outcome }) => outcome),
  ["passed", "passed"],
);

// Google's library would look for credentials outside this machine, so a stand-in takes its place.
const library = join(project, "node_modules/google-auth-library");
mkdirSync(library, { recursive: true });
writeFileSync(
  join(library, "index.js"),
  "exports.GoogleAuth = class { getRequestHeaders = async (url) => new Headers({ authorization: 'Bearer ' + url }) };",
);
symlinkSync(root, join(project, "node_modules/barewire"), "junction");
copyFileSync(sample("manual/grpc-5.mjs"), join(project, "recipe.mjs"));
const echo = await echoServer();
await node(["recipe.mjs"], { GRPC_URL: echo.url });
assert.equal(echo.seen[0].authorization, `Bearer ${echo.url}/`);
