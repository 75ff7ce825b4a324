import { existsSync } from "node:fs";
import type { Codec } from "../../codec/types.ts";
import { CODE_TYPES } from "../../envelope/code-types.ts";
import { readSettings } from "../../inspect/vectors/against.ts";
import { checkTypeOptions, type ReadVector, readVectors } from "../../inspect/vectors/file.ts";
import { type AnyResult, formatJunit } from "../../inspect/vectors/junit.ts";
import {
  applyKnownDifferences,
  type Checked,
  formatKnownDifferences,
  type KnownDifference,
  readKnownDifferences,
} from "../../inspect/vectors/known-differences.ts";
import { checkTestee } from "../../inspect/vectors/run.ts";
import { checkSelection, select } from "../../inspect/vectors/select.ts";
import type { Testee } from "../../inspect/vectors/testee.ts";
import { checkVectors } from "../../inspect/vectors/verify.ts";
import { commandTestee } from "../../node/command-testee.ts";
import { builtInMessage } from "../../wkt/built-in/codecs.ts";
import { readInteger } from "../core/args.ts";
import { defineCommand, UsageError, type Values } from "../core/command.ts";
import { messageOf } from "../core/error-message.ts";
import { jsonLine, note, printAll, printLine } from "../io/print.ts";
import { readText, readTextFile } from "../io/read-text.ts";
import { LIMIT_OPTIONS, nameOf } from "../io/source.ts";
import { writeFile } from "../io/write-file.ts";
import { findType, loadSchema, TYPE_OPTIONS } from "../schema/load-type.ts";
import { reportLines } from "./verify-report.ts";

const AGAINST_OPTIONS = {
  against: { value: "COMMAND", help: "Test another implementation by running this shell command for each vector" },
  output: { value: "FORMAT", choices: ["binary", "json", "fields"], help: "What COMMAND prints (default: binary)" },
  timeout: { value: "MS", help: "The timeout for one vector, in milliseconds (default: 10000)" },
  "keep-running": { help: 'Start COMMAND once. It answers each line "TYPE HEX" with "ok RESULT" or "error REASON"' },
  jobs: { value: "N", help: "Run this many copies of COMMAND at a time (default: 1)" },
  "reject-code": { value: "N", help: "The only exit status that rejects bytes. Any other but 0 is a crash" },
  expect: { value: "FILE", help: "Accept the known differences in this file, and no others" },
  "write-expected": { value: "FILE", help: "Record the failures in this file, as known differences" },
} as const;

const MAX_JOBS = 256;

export const command = defineCommand({
  usage: "[FILE...]",
  takes: [0, Number.POSITIVE_INFINITY],
  about: `Checks files of test vectors by encoding and decoding each vector, and explains each mismatch.
A file with no vectors fails. Without a FILE, stdin is read.

With --against, tests another implementation instead. COMMAND gets a vector's bytes on stdin, and the name of the
message type in the environment variable BAREWIRE_TYPE. It must decode the bytes and write them to stdout, encoded
again, as ProtoJSON or as path=value pairs. To reject the bytes, it must exit with a non-zero status.`,
  options: {
    json: { help: "Print the results as JSON, one line per file" },
    junit: { value: "FILE", help: "Also write the results to this file, as JUnit XML" },
    only: { value: "TAG", multiple: true, help: "Check only the vectors with this tag" },
    skip: { value: "TAG", multiple: true, help: "Leave out the vectors with this tag" },
    match: { value: "HOW", choices: ["bytes", "meaning"], help: "With meaning, accept other bytes that mean the same" },
    ...AGAINST_OPTIONS,
    ...TYPE_OPTIONS,
    type: { value: "NAME", help: "The message type for vectors that do not name a type" },
    ...LIMIT_OPTIONS,
  },
  examples: [
    "barewire verify vectors/*.json",
    'barewire verify vectors.json --proto shop.proto --against "python3 testee.py"',
  ],
  async run(sources, values) {
    const testee = chooseTestee(values);
    const timeoutMs = readInteger("--timeout", values.timeout);
    const jobs = readInteger("--jobs", values.jobs, 1, MAX_JOBS);
    const onProgress = process.stderr.isTTY ? showProgress : undefined;
    const selection = { only: splitTags(values.only), skip: splitTags(values.skip), match: values.match };
    const record = values["write-expected"];
    const known = values.expect === undefined ? undefined : await readKnown(values.expect);
    const recorded = record !== undefined && existsSync(record) ? await readKnown(record) : (known ?? []);
    const types = await loadSchema(values);
    const type = values.type === undefined ? undefined : await findType(values.type, types);
    const schema = checkTypeOptions({ types, type });
    const options = { ...schema, ...selection, output: values.output, timeoutMs, jobs, onProgress };

    const suites: { file: string; results: AnyResult[] }[] = [];
    // The other files are still checked.
    const failFile = (file: string, error: unknown): void => {
      process.exitCode = 1;
      note(`barewire: ${file}: ${messageOf(error)}`);
      suites.push({ file, results: [{ name: file, ok: false, problems: [messageOf(error)] }] });
    };
    const files: { file: string; vectors: ReadVector[]; builtIn: Codec[] }[] = [];
    for (const source of sources.length > 0 ? sources : ["-"]) {
      const file = nameOf(source);
      const text = await readText(source, values);
      try {
        files.push({ file, vectors: readVectors(text, schema.type !== undefined), builtIn: builtInTypesFor(text) });
      } catch (error) {
        failFile(file, error);
      }
    }
    const all = files.flatMap(({ vectors }) => vectors);
    if (all.length > 0) checkSelection(all, selection);

    let allChecked: Checked[] = [];
    const check = async (vectors: ReadVector[], builtIn: Codec[]): Promise<AnyResult[]> => {
      if (!testee) return checkVectors(builtIn, select(vectors, selection), schema);
      const checked = await checkTestee(vectors, testee, readSettings(builtIn, options));
      allChecked = allChecked.concat(checked);
      // Without --expect, the failures that this run records are the known ones.
      const accepted = known ?? (record === undefined ? [] : readKnownDifferences(formatKnownDifferences(checked, [])));
      return applyKnownDifferences(checked, accepted);
    };
    for (const { file, vectors, builtIn } of files) {
      try {
        const results = await check(vectors, builtIn);
        suites.push({ file, results });
        if (results.some(({ ok }) => !ok)) process.exitCode = 1;
        if (values.json) await printLine(jsonLine({ file, results }));
        else await printAll(reportLines(file, results, record !== undefined), "\n");
      } catch (error) {
        failFile(file, error);
      }
    }
    if (values.junit !== undefined) writeFile(values.junit, formatJunit(suites));
    if (record === undefined) return;
    if (allChecked.some(({ entry }) => entry)) writeFile(record, formatKnownDifferences(allChecked, recorded));
    else note(`barewire: ${record} was not written, because nothing was checked`);
  },
});

function chooseTestee(values: Values<typeof AGAINST_OPTIONS>): Testee | undefined {
  const { against, "keep-running": keepRunning } = values;
  if (against === undefined) {
    const stray = Object.keys(AGAINST_OPTIONS).find((name) => values[name as keyof typeof values] !== undefined);
    if (stray) throw new UsageError(`--${stray} needs --against`);
    return undefined;
  }
  if (against.trim() === "") throw new UsageError("--against needs a command");
  const rejectCode = readInteger("--reject-code", values["reject-code"], 1, 255);
  if (keepRunning && rejectCode) {
    throw new UsageError('with --keep-running, COMMAND rejects with "error", not --reject-code');
  }
  return commandTestee(against, { keepRunning, rejectCode });
}

function splitTags(values: string[] | undefined): string[] | undefined {
  return values?.flatMap((value) => value.split(","));
}

async function readKnown(path: string): Promise<KnownDifference[]> {
  const text = await readTextFile(path);
  try {
    return text.trim() === "" ? [] : readKnownDifferences(text);
  } catch (error) {
    throw new UsageError(`${path}: ${messageOf(error)}`);
  }
}

/** Code's types, and the well-known types that the file names in full. Adding all would make short names ambiguous. */
function builtInTypesFor(text: string): Codec[] {
  const names = new Set(text.match(/(?<="type"\s*:\s*")google\.protobuf\.[\w.]+/g));
  for (const { name } of CODE_TYPES) names.delete(name);
  return [...CODE_TYPES, ...[...names].flatMap((name) => builtInMessage(name) ?? [])];
}

/** Overwrites one line of the terminal, and clears it after the last vector. */
function showProgress(done: number, total: number): void {
  const line = `${done} of ${total} vectors`;
  process.stderr.write(done < total ? `\r${line}` : `\r${" ".repeat(line.length)}\r`);
}
