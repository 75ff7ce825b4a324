import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inTemporaryFolder } from "../folder.js";
import { includesWorkerd, runtimes } from "../runtimes.js";
import { printTable } from "../table.js";
import { startProcess, timeInTurns } from "../turns.js";
import { startWorkerd, workerdName } from "../workerd.js";
import { bundleLibrary, embedInputs } from "./bundle.js";
import { writeInputs } from "./inputs.js";

const TITLES = {
  wire: "Writer, Reader",
  message: "message()",
  parsed: "parseProto",
  compiled: "compile",
  precompiled: "precompiled",
  into: "with encodeInto",
  protobufjs: "protobufjs",
  pbf: "pbf",
  "ts-proto": "ts-proto",
  "protobuf-es": "protobuf-es",
  json: "JSON",
};
const PEERS = ["protobufjs", "pbf", "ts-proto"];
const USUAL = ["wire", "message", "compiled", "precompiled", ...PEERS, "protobuf-es"];

/** ONLY picks columns, as in ONLY=compiled,into,pbf. ROWS is a pattern for rows, as in ROWS="Orders|Tile decode". */
const libraries = process.env.ONLY?.split(",") ?? USUAL;
const pattern = new RegExp(process.env.ROWS ?? "", "i");
const peers = PEERS.filter((peer) => libraries.includes(peer));
if (peers.length === 0 || !libraries.every((library) => Object.hasOwn(TITLES, library))) {
  throw new Error(`ONLY takes some of ${Object.keys(TITLES).join(", ")}, with at least one of ${PEERS.join(", ")}`);
}

await inTemporaryFolder(async (folder) => {
  const workloads = writeInputs(folder);
  console.log(`${workloads.map(({ name, size }) => `${name}: ${size} bytes`).join(", ")}\n`);
  embedInputs(
    folder,
    workloads.map(({ name }) => name),
  );
  const scriptOf = (library) => join(folder, `${library}.bundle.js`);
  for (const library of libraries) writeFileSync(scriptOf(library), bundleLibrary(library, folder, false));

  const summary = [];
  const run = async (name, start) =>
    summary.push([name, ...report(name, await timeInTurns(libraries, start, pattern))]);
  for (const runtime of runtimes) await run(runtime.name, (library) => startProcess(runtime, [scriptOf(library)]));
  if (includesWorkerd) await run(workerdName(), (library) => startWorkerd(bundleLibrary(library, folder, true)));
  printTable(heading("Geometric mean"), summary);
});

function heading(title) {
  return [title, ...libraries.map((library) => TITLES[library])];
}

/** Prints each time in microseconds, and in brackets its speed against the row's fastest peer. Returns the means. */
function report(title, times) {
  const rows = Object.values(times);
  const speedOf = (row, library) => Math.min(...peers.map((peer) => row[peer])) / row[library];
  const meanOf = (library) =>
    Math.exp(rows.reduce((sum, row) => sum + Math.log(speedOf(row, library)), 0) / rows.length);
  const means = libraries.map((library) => meanOf(library).toFixed(2));
  const cell = (row, library) =>
    `${row[library].toFixed(row[library] < 10 ? 2 : 0)} (${speedOf(row, library).toFixed(2)})`;
  printTable(heading(title), [
    ...Object.entries(times).map(([name, row]) => [name, ...libraries.map((library) => cell(row, library))]),
    ["Geometric mean", ...means],
  ]);
  return means;
}
