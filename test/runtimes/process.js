// Runs the suite in Node, Bun or Deno. The process must then end by itself.
import { readFileSync } from "node:fs";
import process from "node:process";
import * as native from "barewire/node";
import { runSuite } from "./suite.js";

if (!import.meta.resolve("barewire").endsWith("/dist/index.js")) throw new Error("this is not the built package");

let fallbackCalls = 0;
if (process.argv[3] === "without-ed25519") {
  const { getBuiltinModule } = process;
  process.getBuiltinModule = (name) => (name === "crypto" ? undefined : getBuiltinModule(name));
  crypto.subtle.importKey = () => Promise.reject(new DOMException("Unrecognized algorithm name", "NotSupportedError"));
}
const { sign } = (await import("tweetnacl")).default;
const { fromSeed } = sign.keyPair;
sign.keyPair.fromSeed = (seed) => {
  fallbackCalls++;
  return fromSeed(seed);
};

const setting = JSON.parse(readFileSync(process.argv[2], "utf8"));
const results = await runSuite({ ...setting, generated: await import(setting.generatedUrl) }, native);
console.log(JSON.stringify({ ...results, usedFallback: fallbackCalls > 0 }));
