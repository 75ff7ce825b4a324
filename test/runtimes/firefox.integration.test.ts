// Playwright drives only its own build of Firefox, so this speaks WebDriver BiDi to the system's.
import { spawn } from "node:child_process";
import { on, once } from "node:events";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { temporaryFolder } from "../helpers/temporary.js";

/** These turn off Firefox's own traffic. Whatever is left goes to a proxy on a closed loopback port. */
const OFFLINE = {
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.search.update": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.allow_bypass": false,
  "network.proxy.failover_direct": false,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.http_port": 1,
  "network.proxy.ssl": "127.0.0.1",
  "network.proxy.ssl_port": 1,
  "network.proxy.type": 1,
  "network.trr.mode": 5,
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.unified": false,
};

/** Starts Firefox with a fresh profile, and gives the address at which it takes commands. */
async function launch() {
  const lines = Object.entries(OFFLINE).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  const profile = temporaryFolder({ "user.js": lines.join("") });
  const firefox = spawn(
    process.env.FIREFOX ?? "firefox-esr",
    ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0", "about:blank"],
    { env: { ...process.env, HOME: profile, MOZ_CRASHREPORTER_DISABLE: "1" }, stdio: ["ignore", "ignore", "pipe"] },
  );
  await once(firefox, "spawn");
  const exited = once(firefox, "exit");
  onTestFinished(async () => {
    firefox.kill();
    await exited;
  });
  let log = "";
  for await (const line of createInterface(firefox.stderr)) {
    const address = /WebDriver BiDi listening on (\S+)/.exec(line)?.[1];
    if (address) return address;
    log += `${line}\n`;
  }
  throw new Error(`Firefox did not start:\n${log}`);
}

/** Gives a function that sends one command and waits for its result. */
async function connect(address) {
  const socket = new WebSocket(`${address}/session`);
  await once(socket, "open");
  onTestFinished(() => socket.terminate());
  const replies = on(socket, "message");
  let id = 0;
  return async (method, params) => {
    socket.send(JSON.stringify({ id: ++id, method, params }));
    const reply = JSON.parse((await replies.next()).value[0]);
    if (reply.type === "error") throw new Error(`${method}: ${reply.message}`);
    return reply.result;
  };
}

test("in Firefox, the playground loads, decodes bytes and opens the course", async () => {
  const send = await connect(await launch());
  await send("session.new", { capabilities: {} });
  const [{ context }] = (await send("browsingContext.getTree", {})).contexts;
  async function evaluate(expression) {
    const reply = await send("script.evaluate", { expression, target: { context }, awaitPromise: false });
    if (reply.type === "exception") throw new Error(reply.exceptionDetails.text);
    return reply.result.value;
  }
  const shown = (selector) =>
    expect.poll(() => evaluate(`document.querySelector("${selector}").innerText.replace(/\\s+/g, " ").trim()`), {
      timeout: 20_000,
    });

  const url = `${pathToFileURL("dist/playground.html")}#v=1&input=089601120568656c6c6f`;
  await send("browsingContext.navigate", { context, url, wait: "complete" });
  await shown("#input-note").toBe("10 bytes, read as hex");
  await shown("#tree").toMatch(/^1 \w+ 150 2 string "hello"$/);

  await evaluate('document.querySelector("#learn").click()');
  await shown("#course h3").toBe("Introduction");
  await shown("#tree").toBe("1 count int32 150");
});
