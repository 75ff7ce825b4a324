import { runtimes } from "../runtimes.js";
import { printTable } from "../table.js";
import { takeTurns } from "../turns.js";

const rows = [];
for (const runtime of runtimes) {
  const { barewire, sdk } = (await takeTurns(runtime, new URL("worker.js", import.meta.url), ["barewire", "sdk"]))
    .intent;
  rows.push([runtime.name, Math.round(barewire), Math.round(sdk), (sdk / barewire).toFixed(1)]);
}
printTable(["A signed payment intent, µs", "barewire", "official SDK", "times as fast"], rows);
