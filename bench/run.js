// Usage: node bench/run.js [rounds]
import { cpus } from "node:os";
import { referenceBytes } from "./libraries/protobufjs.js";
import { report } from "./report.js";
import { startWorker } from "./start-worker.js";
import { workloads } from "./workloads.js";

const PEERS = ["protobufjs", "pbf", "protobuf-es"];
const LIBRARIES = ["barewire-wire", "barewire-message", ...PEERS];
const WARM_UP_ROUNDS = 15;
const TURN_MILLISECONDS = 10;

const rounds = Number(process.argv[2] ?? 60);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error("the number of rounds must be a whole number above 0");

const references = Object.entries(workloads).map(([name, plain]) => [name, referenceBytes(name, plain)]);
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, ${rounds} rounds`);
console.log(references.map(([name, bytes]) => `${name}: ${bytes.length} bytes`).join(", "));

const workers = await Promise.all(LIBRARIES.map((library) => startWorker(library, references)));
const { rows } = workers[0];
const samples = Object.fromEntries(rows.map((row) => [row, Object.fromEntries(LIBRARIES.map((name) => [name, []]))]));

for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
  for (const row of rows) {
    for (const worker of workers) {
      const time = await worker.time(row, TURN_MILLISECONDS);
      if (round >= 0) samples[row][worker.library].push(time);
    }
  }
  // A different library goes first in each round.
  workers.push(workers.shift());
}
for (const worker of workers) worker.stop();

console.log(`\n${report(samples, LIBRARIES, PEERS)}\n`);
console.log("Speed is against the fastest peer in the row; above 1 is faster.");
console.log("barewire-wire is Writer and Reader; barewire-message is message().");
