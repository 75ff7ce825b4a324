// Runs the official conformance suite with each engine, and fails unless every case ran and passed.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { CONFORMANCE_PROTOS, CONFORMANCE_RUNNER } from "../helpers/conformance.js";
import { removeTemporaryFolders, temporaryProject } from "../helpers/temporary.js";

/** The runner counts binary and JSON cases together, and then text cases. */
const CASES = [2835 + 2814, 909];

for (const ENGINE of ["table", "compiled", "precompiled"]) {
  const folder = temporaryProject();
  const env = { ...process.env, ENGINE };
  if (ENGINE === "precompiled") {
    env.GENERATED = join(folder, "gen");
    env.NODE_OPTIONS = "--disallow-code-generation-from-strings";
    const generate = ["generate", "--compiled", "--target", "js", "--out", env.GENERATED, CONFORMANCE_PROTOS];
    execFileSync(process.execPath, ["dist/cli/barewire.cjs", ...generate]);
  }
  const args = [CONFORMANCE_RUNNER, "--enforce_recommended", "--maximum_edition", "2024", "--output_dir", folder];
  const { status, stderr, error } = spawnSync("test/conformance/runner", [...args, "test/conformance/testee.js"], {
    encoding: "utf8",
    maxBuffer: 1e9,
    env,
  });
  removeTemporaryFolders();
  assert.equal(status, 0, error ?? stderr);

  const summaries = stderr.match(/^CONFORMANCE SUITE.*/gm);
  console.log(summaries.map((summary) => `${ENGINE}: ${summary}`).join("\n"));
  assert.deepEqual(
    summaries,
    CASES.map(
      (count) => `CONFORMANCE SUITE PASSED: ${count} successes, 0 skipped, 0 expected failures, 0 unexpected failures.`,
    ),
  );
}
