// Makes the picture in docs/grpc-ui.md from the built package. It needs Chromium, as the page's tests do.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { launch } from "../../test/runtimes/browser.js";

const PROTO = "web/grpc/screenshot.proto";
const ORDER = {
  customerId: "9007199254740993",
  items: [{ sku: "TEA-250", quantity: 2 }],
  shipping: "EXPRESS",
  deliverBy: "2030-01-31T12:00:00Z",
};

const server = new Server();
server.addService(loadSync(PROTO)["shop.v1.Orders"], {
  Get: (_, done) => done({ code: 5, details: "there is no such order" }),
  Place(call) {
    call.write({ orderId: 1042, state: "PAID", note: "Paid by card" });
    call.write({ orderId: 1042, state: "SHIPPED", note: "Left the warehouse" });
    call.end();
  },
});
const port = await promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure());
const ui = spawn(process.execPath, [
  "dist/cli/barewire.cjs",
  "ui",
  "--plaintext",
  "--proto",
  PROTO,
  `127.0.0.1:${port}`,
]);
const [url] = await once(createInterface(ui.stdout), "line");

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1366, height: 790 } });
await page.goto(url);
for (const [method, request, end] of [
  ["Get", { orderId: "7" }, "there is no such order"],
  ["Place", ORDER, "Left the warehouse"],
]) {
  await page.locator("#methods").getByText(method).click();
  await page.fill("#text", JSON.stringify(request, undefined, 2));
  await page.click("#send");
  await page.getByText(end).waitFor();
}
await page.locator("#state", { hasText: "OK" }).waitFor();
await page.screenshot({ path: "docs/grpc-ui.png" });
await browser.close();
ui.kill();
server.forceShutdown();
