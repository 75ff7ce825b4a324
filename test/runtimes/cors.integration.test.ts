// The manual's recipe for cookies and CORS, in Chromium.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "../helpers/grpc-servers.ts";
import { blocksOf } from "../helpers/guide.ts";
import { launch } from "./browser.js";

const recipe = readFileSync("docs/grpc.md", "utf8").split("### Cookies and CORS")[1];

test("a page sends its cookie to another origin, and reads the status", async () => {
  const app = await listen(createServer((_, response) => response.setHeader("set-cookie", "user=ada").end("app")));
  const lines = blocksOf(recipe, "http")[0].replace("https://app.example.com", app.url).trim().split("\n");
  const cors = Object.fromEntries(lines.map((line) => line.split(": ")));
  const api = await listen(
    createServer(({ method, headers }, response) => {
      if (method === "OPTIONS") return response.writeHead(204, cors).end();
      const status = { "grpc-status": "7", "grpc-message": `not for ${headers.cookie}` };
      response.writeHead(200, { ...cors, ...status, "content-type": "application/grpc-web+proto" }).end();
    }),
  );
  const contents = `${blocksOf(recipe, "js")[0].replace("https://api.example.com", api.url)}
    const options = { timeoutMs: 30000, gzip: true, metadata: { authorization: "Basic YQ==" } };
    globalThis.outcome = Array.fromAsync(transport.call("/a.B/C", new Uint8Array(2000), options)).catch(String);`;
  const [script] = buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    write: false,
    logLevel: "error",
  }).outputFiles;

  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(app.url);
  expect(await page.evaluate(`${script.text}; outcome`)).toContain("not for user=ada");
});
