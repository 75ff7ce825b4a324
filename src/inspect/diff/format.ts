import { printable } from "../../support/printable.ts";
import type { Diff, Verdict } from "./report.ts";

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
export function formatDiff({ verdict, differences }: Diff): string {
  const lines = differences.map(({ path, reason, detail }) =>
    printable(`  ${path || "(message)"}: ${reason}: ${detail}`),
  );
  return `${[HEADLINES[verdict], ...lines].join("\n")}\n`;
}
