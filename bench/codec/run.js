import { mkdtempSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { runtimes } from "../runtimes.js";
import { printTable } from "../table.js";
import { takeTurns } from "../turns.js";
import { writeInputs } from "./inputs.js";

const PEERS = { protobufjs: "protobufjs", pbf: "pbf", "protobuf-es": "protobuf-es" };
const OURS = {
  wire: "Writer, Reader",
  message: "message()",
  parsed: "parseProto",
  compiled: "compile",
  into: "with encodeInto",
};
/** ONLY picks columns for a quick run, as in ONLY=compiled,pbf,protobufjs. */
const only = process.env.ONLY?.split(",");
const LIBRARIES = Object.fromEntries(
  Object.entries({ ...OURS, ...PEERS, json: "JSON" }).filter(([library]) => only?.includes(library) ?? true),
);

// Inside the package, so that generated code can import it by name.
const folder = mkdtempSync(resolve("dist/bench-"));
try {
  const workloads = writeInputs(folder);
  console.log(`${workloads.map(({ name, size }) => `${name}: ${size} bytes`).join(", ")}\n`);
  for (const runtime of runtimes) {
    const args = [folder, ...workloads.map(({ name }) => name)];
    report(runtime.name, await takeTurns(runtime, new URL("worker.js", import.meta.url), Object.keys(LIBRARIES), args));
  }
} finally {
  rmSync(folder, { recursive: true });
}

/** Each time in microseconds, and in brackets its speed against the row's fastest peer. */
function report(title, times) {
  const libraries = Object.keys(LIBRARIES);
  const speedOf = (row, library) => Math.min(...Object.keys(PEERS).map((peer) => row[peer] ?? Infinity)) / row[library];
  const meanOf = (library) =>
    Math.exp(
      Object.values(times).reduce((sum, row) => sum + Math.log(speedOf(row, library)), 0) / Object.keys(times).length,
    );
  const cell = (row, library) =>
    `${row[library].toFixed(row[library] < 10 ? 2 : 0)} (${speedOf(row, library).toFixed(2)})`;
  printTable(
    [title, ...Object.values(LIBRARIES)],
    [
      ...Object.entries(times).map(([name, row]) => [
        name.replace("FileDescriptorSet", "Descriptors"),
        ...libraries.map((library) => cell(row, library)),
      ]),
      ["Geometric mean", ...libraries.map((library) => meanOf(library).toFixed(2))],
    ],
  );
}
