// Inputs whose cost could grow faster than their size. Each should take at most 12 times as long at 10 times the size.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { printTable } from "../table.js";

const MEASURE = fileURLToPath(new URL("measure.js", import.meta.url));

const rows = [];
for (const file of ["./codec.js", "./schema.js", "./inspect.js", "./controls.js"]) {
  for (const [name, { size }] of Object.entries((await import(file)).cases)) {
    for (const base of [size].flat()) {
      const [small, large] = [base, base * 10].map((n) =>
        Number(execFileSync(process.execPath, [MEASURE, file, name, n])),
      );
      rows.push([name, base, small.toFixed(2), large.toFixed(2), (large / small).toFixed(1)]);
    }
  }
}
printTable(["Input", "n", "ms at n", "ms at 10 n", "× time"], rows);
