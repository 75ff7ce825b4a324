import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { runtimes } from "../runtimes.js";
import { printTable } from "../table.js";
import { lowerQuartile } from "../turns.js";

const ROUNDS = 21;
const FIRST = fileURLToPath(new URL("first.js", import.meta.url));
const run = ({ command, args }, ...more) => execFileSync(command, [...args, ...more], { stdio: "pipe" });

/** Each measurement in turn, round after round. */
function inTurns(measurements) {
  const rounds = Array.from({ length: ROUNDS }, () => measurements.map((measure) => measure()));
  return measurements.map((_, index) => lowerQuartile(rounds.map((round) => round[index])).toFixed(1));
}

const tasks = JSON.parse(run(runtimes[0], FIRST));
printTable(
  ["Import to first message, ms", ...tasks],
  runtimes.map((runtime) => [runtime.name, ...inTurns(tasks.map((task) => () => Number(run(runtime, FIRST, task))))]),
);

const timeNode =
  (...args) =>
  () => {
    const start = performance.now();
    run({ command: process.execPath, args });
    return performance.now() - start;
  };
printTable(
  ["A whole process", "node -e 0", "barewire decode"],
  [["ms", ...inTurns([timeNode("-e", "0"), timeNode("dist/cli/barewire.cjs", "decode", "08141206555344525542")])]],
);
