import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "../helpers/grpc-servers.ts";
import { launch } from "./browser.js";

test("the manual's page runs the built package through an import map", async () => {
  const [, html] = /^```html\n(.*?)^```/ms.exec(readFileSync("docs/install.md", "utf8"));
  const { url } = await listen(
    createServer((request, response) => {
      const file = request.url.replace("/node_modules/barewire/dist/", "dist/");
      if (file === "/") response.writeHead(200, { "content-type": "text/html" }).end(html);
      else if (!file.startsWith("dist/") || !existsSync(file)) response.writeHead(404).end();
      else response.writeHead(200, { "content-type": "text/javascript" }).end(readFileSync(file));
    }),
  );
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  expect(await page.textContent("body")).toBe("089601");
});
