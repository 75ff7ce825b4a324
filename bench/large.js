// Runs the built command on 5 MB and on 50 MB. Ten times the input should take about ten times as long, or less.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writer } from "barewire";

const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

/** One field that holds everything, so that a command cannot get by with one top-level field at a time. */
function orders(megabytes) {
  const writer = new Writer();
  for (let index = 0; index < megabytes * 20_000; index++) {
    writer.message(1, (order) =>
      order
        .int64(1, 1e9 + index)
        .string(2, `customer ${index % 10}`)
        .double(3, index / 4)
        .message(4, (address) => address.string(1, "128 Main Street").int32(2, index % 100)),
    );
  }
  return new Writer().message(1, writer.finish()).finish();
}

function measure(command, file) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_USAGE, "dist/cli/barewire.cjs", command, file],
    {
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
    },
  );
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  const seconds = (performance.now() - start) / 1000;
  return { seconds: Number(seconds.toFixed(2)), "peak MB": Math.round(stderr.trim().split("\n").at(-1) / 1024) };
}

const folder = mkdtempSync(join(tmpdir(), "barewire-"));
try {
  const rows = [5, 50].flatMap((megabytes) => {
    const bytes = orders(megabytes);
    const file = join(folder, "orders.bin");
    writeFileSync(file, bytes);
    return ["decode", "explain"].map((command) => ({ command, bytes: bytes.length, ...measure(command, file) }));
  });
  console.table(rows);
} finally {
  rmSync(folder, { recursive: true });
}
