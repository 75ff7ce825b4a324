// Usage: node test/runtimes/on-node26.js SCRIPT [argument...]. Runs a script on Node 26.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { findRuntime } from "./find.js";

const { name, command } = findRuntime("node26");
console.log(name);
// The tests start hundreds of processes, which then compile the same code only once. Node 20 has no such cache.
process.env.NODE_COMPILE_CACHE ??= resolve("node_modules/.cache/node26");
process.exitCode = spawnSync(command, process.argv.slice(2), { stdio: "inherit" }).status ?? 1;
