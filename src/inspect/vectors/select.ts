// Chooses vectors by their tags.

import { describe } from "../../support/describe.ts";
import { suggest } from "../../support/nearest.ts";
import { printable, quote } from "../../support/printable.ts";
import { invalidOption } from "../error.ts";
import { GENERATED_TAGS, type ReadVector } from "./file.ts";

/** The options that choose which vectors are checked, and how strictly. */
export interface SelectionOptions {
  /** Checks only the vectors that have one of these tags. */
  only?: readonly string[];
  /** Leaves out the vectors that have one of these tags. */
  skip?: readonly string[];
  /** "meaning" lets every vector pass with other bytes that mean the same. By default, each vector decides. */
  match?: "bytes" | "meaning";
}

export const SELECTION_OPTIONS = ["only", "skip", "match"];

export function readSelection({ only, skip, match }: SelectionOptions): SelectionOptions {
  for (const [name, tags] of Object.entries({ only, skip })) {
    if (tags === undefined || (Array.isArray(tags) && tags.every((tag) => typeof tag === "string"))) continue;
    throw invalidOption(`${name} must be an array of tags, found ${describe(tags)}`);
  }
  if (match !== undefined && match !== "bytes" && match !== "meaning") {
    throw invalidOption('match must be "bytes" or "meaning"');
  }
  return { only, skip, match };
}

export function isSelected({ tags = [] }: ReadVector, { only = [], skip = [] }: SelectionOptions): boolean {
  const has = (tag: string): boolean => tags.includes(tag);
  return (only.length === 0 || only.some(has)) && !skip.some(has);
}

export function select(vectors: ReadVector[], selection: SelectionOptions): ReadVector[] {
  const selected = vectors.filter((vector) => isSelected(vector, selection));
  return selection.match === "meaning" ? selected.map((vector) => ({ ...vector, match: "meaning" })) : selected;
}

/** A mistyped tag must not make a run pass. `vectors` are those of all the files in the run. */
export function checkSelection(vectors: ReadVector[], selection: SelectionOptions): void {
  const tags = [...new Set(vectors.flatMap((vector) => vector.tags ?? []))].sort();
  // One script may skip "large" in all its files, though some have no such vector.
  const skipped = (selection.skip ?? []).filter((tag) => !(GENERATED_TAGS as readonly string[]).includes(tag));
  const unknown = [...(selection.only ?? []), ...skipped].find((tag) => !tags.includes(tag));
  if (unknown !== undefined) {
    const choices = tags.length > 0 ? `; the tags are ${printable(tags.join(", "))}` : "; they have no tags";
    throw invalidOption(`no vector has the tag ${quote(unknown)}${suggest(unknown, tags) || choices}`);
  }
  if (!vectors.some((vector) => isSelected(vector, selection))) {
    throw invalidOption("the tags leave no vector to check");
  }
}
