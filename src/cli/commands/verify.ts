import type { Codec } from "../../codec/types.ts";
import { CODE_TYPES } from "../../envelope/code-types.ts";
import { type AgainstResult, verifyAgainstWith } from "../../inspect/vectors/against.ts";
import type { VerifyOptions } from "../../inspect/vectors/file.ts";
import { type VectorResult, verifyWith } from "../../inspect/vectors/verify.ts";
import { commandTestee } from "../../node/command-testee.ts";
import { printable } from "../../support/printable.ts";
import { builtInMessage } from "../../wkt/built-in/codecs.ts";
import { readInteger } from "../core/args.ts";
import { defineCommand, UsageError, type Values } from "../core/command.ts";
import { messageOf } from "../core/error-message.ts";
import { jsonLine, note, printAll, printLine } from "../io/print.ts";
import { readText } from "../io/read-text.ts";
import { LIMIT_OPTIONS, nameOf } from "../io/source.ts";
import { findType, loadSchema, TYPE_OPTIONS } from "../schema/load-type.ts";

const AGAINST_OPTIONS = {
  against: { value: "COMMAND", help: "Test another implementation by running this shell command for each vector" },
  output: { value: "FORMAT", choices: ["binary", "json"], help: "What COMMAND prints (default: binary)" },
  timeout: { value: "MS", help: "The timeout for one run of COMMAND, in milliseconds (default: 10000)" },
} as const;

type Result = VectorResult & Partial<AgainstResult>;
type Check = (text: string, options: VerifyOptions) => Result[] | Promise<Result[]>;

export const command = defineCommand({
  usage: "[FILE...]",
  takes: [0, Number.POSITIVE_INFINITY],
  about: `Checks files of test vectors by encoding and decoding each vector, and explains each mismatch.
A file with no vectors fails. Without a FILE, stdin is read.

With --against, tests another implementation instead. COMMAND gets a vector's bytes on stdin, and the name of the
message type in the environment variable BAREWIRE_TYPE. It must decode the bytes and write them to stdout, encoded
again or as ProtoJSON. To reject the bytes, it must exit with a non-zero status.`,
  options: {
    json: { help: "Print the results as JSON, one line per file" },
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
    const check = chooseCheck(values);
    const types = await loadSchema(values);
    const type = values.type === undefined ? undefined : await findType(values.type, types);
    for (const source of sources.length > 0 ? sources : ["-"]) {
      const file = nameOf(source);
      const text = await readText(source, values);
      try {
        const results = await check(text, { types, type });
        if (results.some(({ ok }) => !ok)) process.exitCode = 1;
        await (values.json ? printLine(jsonLine({ file, results })) : printAll(reportLines(file, results), "\n"));
      } catch (error) {
        // The other files are still checked.
        process.exitCode = 1;
        note(`barewire: ${file}: ${messageOf(error)}`);
      }
    }
  },
});

function chooseCheck({ against, output, timeout }: Values<typeof AGAINST_OPTIONS>): Check {
  if (against === undefined) {
    if (output || timeout) throw new UsageError(`${output ? "--output" : "--timeout"} needs --against`);
    return (text, options) => verifyWith(builtInTypesFor(text), text, options);
  }
  if (against.trim() === "") throw new UsageError("--against needs a command");
  const testee = commandTestee(against);
  const timeoutMs = readInteger("--timeout", timeout);
  const onProgress = process.stderr.isTTY ? showProgress : undefined;
  return (text, options) =>
    verifyAgainstWith(builtInTypesFor(text), text, testee, { ...options, output, timeoutMs, onProgress });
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

function* reportLines(file: string, results: Result[]): Generator<string> {
  const failed = results.filter(({ ok, outcome }) => !ok && outcome !== "not-run");
  const skipped = results.filter(({ outcome }) => outcome === "skipped");
  const notRun = results.filter(({ outcome }) => outcome === "not-run");
  for (const { name } of skipped) yield `SKIP ${printable(name)}`;
  let previous: string | undefined;
  for (const { name, problems } of failed) {
    yield `FAIL ${printable(name)}`;
    const text = problems.map((problem) => problem.trimEnd()).join("\n");
    if (text === previous) yield "  the same problem as above";
    else for (const line of text.split("\n")) yield `  ${printable(line)}`;
    previous = text;
  }
  if (notRun.length > 0) yield notRun[0].problems[0];
  const passedCount = results.length - failed.length - skipped.length - notRun.length;
  const counts = [`${passedCount} passed`, `${failed.length} failed`];
  if (skipped.length > 0) counts.push(`${skipped.length} skipped for having no JSON form`);
  if (notRun.length > 0) counts.push(`${notRun.length} not run`);
  yield `${printable(file)}: ${counts.join(", ")}`;
}
