import { delimiter, dirname } from "node:path";
import fc from "fast-check";
import { afterAll } from "vitest";
import { removeTemporaryFolders } from "./temporary.js";

// A fixed seed makes every property test fail, or pass, the same way on each run. SEED chooses another.
const seed = process.env.SEED || "20240229";
if (!/^-?\d+$/.test(seed) || (Number(seed) | 0) !== Number(seed)) {
  throw new Error(`SEED must be a 32-bit integer, and is "${seed}"`);
}
fc.configureGlobal({ seed: Number(seed) });

// A child that starts through `#!/usr/bin/env node`, as the command does, must run on the Node under test.
process.env.PATH = dirname(process.execPath) + delimiter + process.env.PATH;

afterAll(removeTemporaryFolders);
