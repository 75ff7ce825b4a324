import { execFile, execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ServerCredentials } from "@grpc/grpc-js";
import { serve } from "barewire/node";
import { createSandbox } from "barewire/server";
import { expect, onTestFinished, test } from "vitest";
import { bundle } from "../../bench/bundles.js";
import { alice, authority, server } from "../helpers/certificates.ts";
import { COMPRESSED } from "../helpers/compressed.ts";
import { listen, PROTO, startConnect, startGrpcJs } from "../helpers/grpc-servers.ts";
import { requireFrom } from "../helpers/install.js";
import { temporaryFolder, temporaryProject } from "../helpers/temporary.js";
import { launch } from "./browser.js";
import { findRuntime, OFFLINE } from "./find.js";

const { Miniflare } = requireFrom("test/runtimes/workerd", "miniflare");

const passing = (names) => Object.fromEntries(names.split(" ").map((name) => [name, "ok"]));
const EVERYWHERE = passing("vectors strings schemas precompiled gzip signing webhooks envelopes gRPC-Web");
const NATIVE = passing("gRPC TLS serve");

const BASKET = "test/runtimes/basket.proto";
const project = temporaryProject({ "package.json": '{ "type": "module", "dependencies": { "barewire": "*" } }' });
const generate = ["generate", "--compiled", "--target", "js", "--out", project, "-I", dirname(BASKET), BASKET];
execFileSync(process.execPath, ["dist/cli/barewire.cjs", ...generate]);
const generatedPath = join(project, "basket.js");
const IMPORTS = `import { runSuite } from "./test/runtimes/suite.js";
  import * as generated from ${JSON.stringify(generatedPath)};`;

async function setUp() {
  const vectorFiles = ["documented", "hard-cases", "intents"].map((name) =>
    JSON.parse(readFileSync(`test/vectors/${name}.json`, "utf8")),
  );
  const sandbox = await serve(await createSandbox());
  onTestFinished(sandbox.close);
  const credentials = ServerCredentials.createSsl(
    authority.cert,
    [{ cert_chain: server.cert, private_key: server.key }],
    true,
  );
  return {
    vectorFiles,
    signed: vectorFiles[2].vectors[0],
    gzipped: COMPRESSED,
    proto: readFileSync(PROTO, "utf8"),
    basketProto: readFileSync(BASKET, "utf8"),
    generatedUrl: pathToFileURL(generatedPath).href,
    envelopeUrl: sandbox.url,
    webUrl: (await startConnect()).url,
    grpcUrl: (await startGrpcJs()).url,
    tlsUrl: (await startGrpcJs({ credentials })).address,
    tls: { ca: `${authority.cert}`, cert: `${alice.cert}`, key: `${alice.key}` },
  };
}

test.each([
  ...["node", "node26", "bun", "deno"].map((id) => ({ ...findRuntime(id), usedFallback: false })),
  { ...findRuntime("node"), name: "Node without Ed25519", usedFallback: true },
  {
    ...findRuntime("node"),
    name: "Node without code generation",
    args: ["--disallow-code-generation-from-strings"],
    usedFallback: false,
    compiled: [false, false],
  },
])("$name", async ({ command, args, usedFallback, compiled = [true, true] }) => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "setting.json"), JSON.stringify(await setUp()));
  const script = ["test/runtimes/process.js", join(folder, "setting.json"), usedFallback ? "without-ed25519" : ""];
  const env = { PATH: process.env.PATH, HOME: folder, ...OFFLINE };
  const { stdout } = await promisify(execFile)(command, [...args, ...script], { env, timeout: 50_000 });
  expect(JSON.parse(stdout)).toEqual({ ...EVERYWHERE, ...NATIVE, usedFallback, compiled });
});

test("workerd, without nodejs_compat", async () => {
  const worker = `${IMPORTS}
    export default { fetch: async (request) => Response.json({ ...(await runSuite({ ...(await request.json()), generated })), buffer: typeof Buffer }) };`;
  const miniflare = new Miniflare({
    modules: true,
    script: bundle(worker, []).text,
    compatibilityDate: "2026-04-01",
    cf: false,
    host: "127.0.0.1",
  });
  onTestFinished(() => miniflare.dispose());
  const response = await miniflare.dispatchFetch(await miniflare.ready, {
    method: "POST",
    body: JSON.stringify(await setUp()),
  });
  expect(await response.json()).toEqual({ ...EVERYWHERE, buffer: "undefined", compiled: [true, false] });
});

test("Chromium, under a strict content security policy", async () => {
  const setting = await setUp();
  const script = `${IMPORTS}
    let evalIs = "allowed";
    try { new Function("")() } catch { evalIs = "forbidden" }
    runSuite({ ...${JSON.stringify(setting)}, generated }).then((results) => { document.body.textContent = JSON.stringify({ ...results, evalIs }) });`;
  const policy = `default-src 'none'; script-src 'self'; connect-src ${setting.envelopeUrl} ${setting.webUrl}; require-trusted-types-for 'script'`;
  const files = {
    "/": ["text/html", '<script type="module" src="/suite.js"></script>'],
    "/suite.js": ["text/javascript", bundle(script, []).text],
  };
  const { url } = await listen(
    createServer((request, response) => {
      const [type, body] = files[request.url] ?? ["text/plain", ""];
      response.writeHead(200, { "content-type": type, "content-security-policy": policy }).end(body);
    }),
  );
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  expect(JSON.parse(await page.getByText("evalIs").textContent())).toEqual({
    ...EVERYWHERE,
    evalIs: "forbidden",
    compiled: [false, false],
  });
});
