import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { printTable } from "../table.js";

const MEASURE = fileURLToPath(new URL("measure.js", import.meta.url));
const megabytes = (bytes) => Math.max(0, bytes / 1e6).toFixed(1);

const rows = ["wide", "deep", "one huge string", "many unknown fields"].map((shape) => {
  // What the small pair makes fits V8's young generation, and what the large pair makes does not.
  const [small, large] = [1, 100].map((base) =>
    [1, 10].map((scale) => JSON.parse(execFileSync(process.execPath, ["--expose-gc", MEASURE, shape, base, scale]))),
  );
  const ratio = ([one, ten], key) => (ten[key] / one[key]).toFixed(1);
  const timeOf = (pair) => `${ratio(pair, "time")} (${megabytes(pair[1].size)} MB)`;
  return [shape, timeOf(small), timeOf(large), ratio(large, "memory"), megabytes(large[1].left)];
});
printTable(["Ten times the input", "× time, small", "× time, large", "× memory, large", "MB left after"], rows);
