// What a comparison finds, as data and as text.
import { describe } from "../../support/describe.ts";
import { printable } from "../../support/printable.ts";
import { InspectError } from "../error.ts";

/** "undecided" is for what only a schema could tell. */
export type Verdict = "same-bytes" | "same-meaning" | "undecided" | "different";

export interface Difference {
  /** Field numbers, or names with a codec; empty for the message as a whole. */
  path: string;
  reason: "order" | "padding" | "default" | "packing" | "duplicate" | "value";
  /** What this difference alone would make the verdict. */
  effect: Exclude<Verdict, "same-bytes">;
  detail: string;
}

export interface Diff {
  verdict: Verdict;
  differences: Difference[];
}

const HEADLINES: Record<Verdict, string> = {
  "same-bytes": "same bytes",
  "same-meaning": "same meaning, other bytes",
  undecided: "other bytes; whether the meaning is the same depends on the type",
  different: "other values",
};

/**
 * The verdict, and a line for each difference.
 * @example console.log(formatDiff(diff(a, b)));
 */
export function formatDiff(result: Diff): string {
  if (!isDiff(result))
    throw new InspectError("invalid-input", `expected the result of diff, found ${describe(result)}`);
  const lines = result.differences.map(({ path, reason, detail }) =>
    printable(`  ${path || "(message)"}: ${reason}: ${detail}`),
  );
  return `${[HEADLINES[result.verdict], ...lines].join("\n")}\n`;
}

function isDiff(result: Diff | undefined): boolean {
  const isDifference = (item: Difference | undefined): boolean =>
    [item?.path, item?.reason, item?.detail].every((text) => typeof text === "string");
  const hasVerdict = Object.keys(HEADLINES).includes(result?.verdict as string);
  return hasVerdict && Array.isArray(result?.differences) && result.differences.every(isDifference);
}
