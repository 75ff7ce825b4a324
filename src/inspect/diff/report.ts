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
