// ProtoJSON as text, against protobuf-es, on the codec benchmark's workloads.
import { writeInputs } from "../codec/inputs.js";
import { inTemporaryFolder } from "../folder.js";
import { runtimes } from "../runtimes.js";
import { printTable } from "../table.js";
import { takeTurns } from "../turns.js";

await inTemporaryFolder(async (folder) => {
  const names = writeInputs(folder).map(({ name }) => name);
  for (const runtime of runtimes) {
    const worker = new URL("worker.js", import.meta.url);
    report(runtime.name, names, await takeTurns(runtime, worker, ["barewire", "protobuf-es"], [folder, ...names]));
  }
});

/** Each time in microseconds, and in brackets its speed against protobuf-es. */
function report(title, names, times) {
  const jobs = ["toJson", "fromJson"];
  const speedOf = (row) => row["protobuf-es"] / row.barewire;
  const micros = (time) => time.toFixed(time < 10 ? 2 : 0);
  const cells = (row) => [`${micros(row.barewire)} (${speedOf(row).toFixed(2)})`, micros(row["protobuf-es"])];
  const meanOf = (job) =>
    Math.exp(names.reduce((sum, name) => sum + Math.log(speedOf(times[`${name} ${job}`])), 0) / names.length);
  printTable(
    [title, ...jobs.flatMap((job) => [job, "protobuf-es"])],
    [
      ...names.map((name) => [name, ...jobs.flatMap((job) => cells(times[`${name} ${job}`]))]),
      ["Geometric mean", ...jobs.flatMap((job) => [meanOf(job).toFixed(2), ""])],
    ],
  );
}
