import type { AnyResult } from "../../inspect/vectors/junit.ts";
import { printable } from "../../support/printable.ts";

/** A run that records known differences explains each of them, so that they can be reviewed. */
export function* reportLines(file: string, results: AnyResult[], isRecording: boolean): Generator<string> {
  const failed = results.filter(({ ok, outcome }) => !ok && outcome !== "not-run" && outcome !== "skipped");
  const skipped = results.filter(({ outcome }) => outcome === "skipped");
  const notRun = results.filter(({ outcome }) => outcome === "not-run");
  const known = results.filter((result) => result.known);
  const mended = results.filter((result) => result.mended);
  for (const { name } of skipped) yield `SKIP ${printable(name)}`;
  for (const { name } of mended) yield `MENDED ${printable(name)}`;
  let previous: string | undefined;
  for (const { name, ok, problems } of isRecording ? [...known, ...failed] : failed) {
    yield `${ok ? "KNOWN" : "FAIL"} ${printable(name)}`;
    const text = problems.map((problem) => problem.trimEnd()).join("\n");
    if (text === previous) yield "  the same problem as above";
    else for (const line of text.split("\n")) yield `  ${printable(line)}`;
    previous = text;
  }
  const unchecked = [...notRun, ...skipped].find(({ ok }) => !ok);
  if (unchecked) yield unchecked.problems[0];
  const passedCount = results.length - failed.length - skipped.length - notRun.length - known.length;
  const counts = [`${passedCount} passed`, `${failed.length} failed`];
  if (known.length > 0) counts.push(`${known.length} known`);
  if (mended.length > 0) counts.push(`${mended.length} mended (update the file with --write-expected)`);
  if (skipped.length > 0) counts.push(`${skipped.length} skipped for having no JSON form`);
  if (notRun.length > 0) counts.push(`${notRun.length} not run`);
  yield `${printable(file)}: ${counts.join(", ")}`;
}
