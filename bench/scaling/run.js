import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { printTable } from "../table.js";

const MEASURE = fileURLToPath(new URL("measure.js", import.meta.url));
const megabytes = (bytes) => Math.max(0, bytes / 1e6).toFixed(1);

const rows = ["wide", "deep", "one huge string", "many unknown fields"].map((shape) => {
  const [small, large] = [1, 10].map((scale) =>
    JSON.parse(execFileSync(process.execPath, ["--expose-gc", MEASURE, shape, scale])),
  );
  const ratio = (key) => (large[key] / small[key]).toFixed(1);
  return [shape, megabytes(large.size), ratio("size"), ratio("time"), ratio("memory"), megabytes(large.left)];
});
printTable(["Decode and encode", "Larger input, MB", "× bytes", "× time", "× memory", "Left after, MB"], rows);
