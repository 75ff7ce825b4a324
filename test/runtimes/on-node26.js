// Usage: node test/runtimes/on-node26.js SCRIPT [argument...]. Runs a script on Node 26.
import { spawnSync } from "node:child_process";
import { findRuntime } from "./find.js";

const { name, command } = findRuntime("node26");
console.log(name);
process.exitCode = spawnSync(command, process.argv.slice(2), { stdio: "inherit" }).status ?? 1;
