// Makes the README's picture from the built page. It needs Chromium, as the playground's tests do.
import { pathToFileURL } from "node:url";
import { launch } from "../../test/runtimes/browser.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
await page.goto(pathToFileURL("dist/playground.html").href);
await page.locator('#tree[aria-busy="false"]').waitFor();
await page.screenshot({ path: "docs/playground.png" });
await browser.close();
