// Serves the handler of docs/workers.md on each runtime that the page names, and calls it with the page's client.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fromHex } from "barewire";
import { serve } from "barewire/node";
import { expect, onTestFinished, test } from "vitest";
import { bundle } from "../../bench/bundles.js";
import { requireFrom } from "../helpers/install.js";
import { temporaryProject } from "../helpers/temporary.js";
import { launch } from "./browser.js";
import { findRuntime, OFFLINE } from "./find.js";

const { Miniflare } = requireFrom("test/runtimes/workerd", "miniflare");

const page = readFileSync("docs/workers.md", "utf8");
const sourceOf = (name) => page.split(`\`\`\`js\n// ${name}\n`)[1].split("```")[0];
const importBundled = (name) =>
  import(`data:text/javascript;base64,${Buffer.from(bundle(sourceOf(name)).text).toString("base64")}`);
const { placeOrder } = await importBundled("client.js");

const project = temporaryProject({
  "package.json": '{ "type": "module", "dependencies": { "barewire": "*" } }',
  "worker.js": sourceOf("worker.js"),
});

async function checkHandler(url) {
  expect(await placeOrder(url, { item: "tea", quantity: 2 })).toEqual({ item: "tea", cents: 500n });
  expect(await placeOrder(url, {})).toEqual({ item: "", cents: 0n });
  const truncated = await fetch(url, { method: "POST", body: fromHex("0a037465") });
  expect(truncated.status).toBe(400);
  expect(page).toContain(`looks like this: \`${await truncated.text()}\``);
  expect((await fetch(url)).status).toBe(405);
}

/** Each prints the free port that it took on the loopback address. */
const SERVERS = {
  node: 'import { serve } from "barewire/node"; console.log(new URL((await serve(worker)).url).port);',
  bun: 'console.log(String(Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: worker.fetch }).port));',
  deno: 'Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(String(port)) }, worker.fetch);',
};

test.each(Object.keys(SERVERS))("the handler runs on %s", async (id) => {
  const { command, args } = findRuntime(id);
  writeFileSync(join(project, `${id}.js`), `import worker from "./worker.js"; ${SERVERS[id]}`);
  const env = { PATH: process.env.PATH, HOME: project, ...OFFLINE };
  const child = spawn(command, [...args, `${id}.js`], { cwd: project, env, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  const [port] = await once(createInterface(child.stdout), "line");
  await checkHandler(`http://127.0.0.1:${port}`);
});

function startWorkerd(script) {
  const options = { modules: true, script, compatibilityDate: "2026-04-01", cf: false, host: "127.0.0.1" };
  const miniflare = new Miniflare(options);
  onTestFinished(() => miniflare.dispose());
  return miniflare.ready;
}

test("the handler runs on workerd, without nodejs_compat", async () => {
  await checkHandler(await startWorkerd(bundle(sourceOf("worker.js")).text));
});

test("the typed worker is built by the page's commands, and runs on workerd", async () => {
  const files = [
    ...readFileSync("docs/typescript.md", "utf8").matchAll(/^```proto\n\/\/ (\S+)\n(.*?)^```/gms),
    ...page.matchAll(/^```ts\n\/\/ (\S+)\n(.*?)^```/gms),
  ];
  for (const [, path, text] of files) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  }
  const commands = /^```sh\n(.*?)^```/ms
    .exec(page)[1]
    .replace("npx barewire", `node "${resolve("dist/cli/barewire.cjs")}"`)
    .replaceAll("npx ", `"${resolve("node_modules/.bin")}"/`);
  execFileSync("sh", ["-ec", commands], { cwd: project, stdio: "pipe" });
  expect(readFileSync(join(project, "src/gen/shop/v1/order.ts"), "utf8")).toContain('from "barewire/runtime"');
  const url = await startWorkerd(readFileSync(join(project, "out/worker.js"), "utf8"));
  const post = (hex) => fetch(url, { method: "POST", body: fromHex(hex) });
  expect(await (await post("0807 2a020801")).json()).toEqual({
    year: 1970,
    order: { id: "7", placedAt: "1970-01-01T00:00:01Z" },
  });
  expect((await post("2a07 08808080808020")).status).toBe(400);
});

test("the client runs in Chromium", async () => {
  const { default: worker } = await importBundled("worker.js");
  const script = bundle(`${sourceOf("client.js")}
    placeOrder("/", { item: "tea", quantity: 2 }).then(({ cents }) => document.body.append(cents + " cents"));`).text;
  const html = () =>
    new Response(`<script type="module">${script}</script>`, { headers: { "content-type": "text/html" } });
  const server = await serve({ fetch: (request) => (request.method === "GET" ? html() : worker.fetch(request)) });
  onTestFinished(server.close);
  const browser = await launch();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.goto(server.url);
  expect(await tab.getByText("cents").textContent()).toBe("500 cents");
});
