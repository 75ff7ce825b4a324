// Runs one file of scenarios in Node, Bun or Deno, and prints each one's result. The process must then end by itself.
// By hand: node test/runtimes/frames/run.js FILE [PART-OF-A-NAME]
import { tmpdir } from "node:os";
import process from "node:process";
import { http2Transport } from "barewire/node";
import { FrameServer } from "./server.js";

const TIMEOUT_MS = 30_000;

if (!import.meta.resolve("barewire").endsWith("/dist/index.js")) throw new Error("this is not the built package");

const [file, part = ""] = process.argv.slice(2);
const { default: scenarios } = await import(`./scenarios/${file}`);

/** Starts a `FrameServer`, and a transport to it. `call` takes text or an iterable of it, and gives the replies' text. */
async function start(cleanUps, serverOptions, transportOptions) {
  const server = await FrameServer.start(serverOptions);
  cleanUps.push(() => server.close());
  const options = typeof transportOptions === "function" ? transportOptions(server) : transportOptions;
  const transport = http2Transport({ url: server.url, ...options });
  const bytesOf = (text) => new TextEncoder().encode(text);
  async function* allBytesOf(texts) {
    for await (const text of texts) yield bytesOf(text);
  }
  async function call(request = "", callOptions = {}) {
    const requests = typeof request === "string" ? bytesOf(request) : allBytesOf(request);
    const replies = [];
    for await (const reply of transport.call("/a.B/C", requests, callOptions)) {
      replies.push(new TextDecoder().decode(reply));
    }
    return replies;
  }
  return { server, transport, call };
}

const results = {};
for (const [name, scenario] of Object.entries(scenarios)) {
  if (!name.includes(part)) continue;
  const cleanUps = [];
  const late = new Promise((_, reject) => {
    const timer = setTimeout(() => reject(new Error(`not done in ${TIMEOUT_MS} ms`)), TIMEOUT_MS);
    cleanUps.push(() => clearTimeout(timer));
  });
  try {
    await Promise.race([scenario({ start: (...options) => start(cleanUps, ...options), folder: tmpdir() }), late]);
    results[name] = "ok";
  } catch (error) {
    results[name] = `${error?.stack ?? error}`;
  }
  for (const cleanUp of cleanUps) cleanUp();
}
console.log(JSON.stringify(results, null, 2));
