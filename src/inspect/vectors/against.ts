// Checks another implementation, the testee, against a vector file.

import type { Codec } from "../../codec/types.ts";
import { describe } from "../../support/describe.ts";
import { checkFunction, checkPositive, checkSignal } from "../../support/options.ts";
import { readOptions } from "../arguments.ts";
import { invalidOption } from "../error.ts";
import { checkTypeOptions, readVectors } from "./file.ts";
import { formatJunit } from "./junit.ts";
import { applyKnownDifferences, formatKnownDifferences, readKnownDifferences } from "./known-differences.ts";
import { checkTestee } from "./run.ts";
import { checkSelection, readSelection, SELECTION_OPTIONS } from "./select.ts";
import type { AgainstOptions, AgainstResult, Settings, Testee } from "./testee.ts";

const CALLBACKS = ["onProgress", "writeExpected", "writeJunit"] as const;
const OPTIONS = [
  "types",
  "type",
  "output",
  "timeoutMs",
  "signal",
  "jobs",
  "expect",
  ...CALLBACKS,
  ...SELECTION_OPTIONS,
];

/** `verifyAgainst`, with the types that any vector may name. */
export async function verifyAgainstWith(
  builtIn: readonly Codec[],
  file: string | object,
  testee: Testee,
  options?: AgainstOptions,
): Promise<AgainstResult[]> {
  if (typeof testee !== "function") {
    throw invalidOption(`the testee must be a function, such as commandTestee(command), found ${describe(testee)}`);
  }
  const settings = readSettings(builtIn, options);
  const vectors = readVectors(file, settings.type !== undefined);
  checkSelection(vectors, settings);
  const known = settings.expect === undefined ? [] : readKnownDifferences(settings.expect);
  const checked = await checkTestee(vectors, testee, settings);
  const results = applyKnownDifferences(checked, known);
  settings.writeExpected?.(formatKnownDifferences(checked, known));
  settings.writeJunit?.(formatJunit([{ file: "vectors", results }]));
  return results;
}

export function readSettings(builtIn: readonly Codec[], given: AgainstOptions | undefined): Settings {
  const options = readOptions(given, OPTIONS);
  const {
    output = "binary",
    timeoutMs = 10_000,
    jobs = 1,
    signal,
    expect,
    onProgress,
    writeExpected,
    writeJunit,
  } = options;
  if (!["binary", "json", "fields"].includes(output)) {
    throw invalidOption('output must be "binary" or "json" or "fields"');
  }
  checkPositive("timeoutMs", timeoutMs, invalidOption);
  if (!Number.isInteger(jobs) || jobs < 1) throw invalidOption("jobs must be an integer above 0");
  checkSignal(signal, invalidOption);
  for (const name of CALLBACKS) checkFunction(name, options[name], invalidOption);
  const run = { output, timeoutMs, jobs, signal, expect, onProgress, writeExpected, writeJunit };
  return { ...checkTypeOptions(options), ...readSelection(options), ...run, builtIn };
}
