// What a comparison finds, as data and as text.

import { describe } from "../../support/describe.ts";
import { printable } from "../../support/printable.ts";
import { guardSize } from "../../support/size.ts";
import { InspectError, invalidInput } from "../error.ts";

/** Whether two messages are the same. "undecided" means that the answer depends on field types that are not known. */
export type Verdict = "same-bytes" | "same-meaning" | "undecided" | "different";

/** One way in which two encoded messages differ. */
export interface Difference {
  /** The field's path, by number, or by name if there is a codec. It is empty for the message as a whole. */
  path: string;
  reason: "order" | "padding" | "default" | "packing" | "duplicate" | "value";
  /** The verdict that this difference would give on its own. */
  effect: Exclude<Verdict, "same-bytes">;
  detail: string;
}

/** What `diff` returns: a verdict, and the differences behind it. */
export interface Diff {
  verdict: Verdict;
  differences: Difference[];
}

const HEADLINES: Record<Verdict, string> = {
  "same-bytes": "same bytes",
  "same-meaning": "same meaning, different bytes",
  undecided: "different bytes; the meaning may be the same, depending on the field types",
  different: "different values",
};

/**
 * Formats the result of `diff` as text: the verdict, followed by one line per difference.
 * @example console.log(formatDiff(diff(a, b)));
 */
export function formatDiff(result: Diff): string {
  if (!isDiff(result)) {
    throw invalidInput(`expected the result of diff, found ${describe(result)}`);
  }
  const lines = result.differences.map(({ path, detail }) =>
    printable(path ? `  field ${path}: ${detail}` : `  ${detail}`),
  );
  return guardSize(InspectError, () => `${[HEADLINES[result.verdict], ...lines].join("\n")}\n`);
}

function isDiff(result: Diff | undefined): boolean {
  const isDifference = (item: Difference | undefined): boolean =>
    [item?.path, item?.reason, item?.detail].every((text) => typeof text === "string");
  const hasVerdict = Object.keys(HEADLINES).includes(result?.verdict as string);
  return hasVerdict && Array.isArray(result?.differences) && result.differences.every(isDifference);
}
