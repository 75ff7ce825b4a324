// Usage: node bench/run.js [part...], where a part is codec, json, intent, startup, scaling, costs, guessing or grpc. All run by default.
import { cpus } from "node:os";
import { install } from "../test/helpers/install.js";

const PARTS = ["codec", "json", "intent", "startup", "scaling", "costs", "guessing", "grpc"];
const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
if (!parts.every((part) => PARTS.includes(part))) throw new Error(`the parts are ${PARTS.join(", ")}`);

install("bench/peers");
console.log(`${cpus().length} cores of ${cpus()[0]?.model}\n`);
for (const part of parts) await import(`./${part}/run.js`);
