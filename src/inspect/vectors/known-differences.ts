// The file of known differences: the failures that a run may have, each with how it fails.

import { encodeUtf8 } from "../../bytes/utf8.ts";
import { attempt } from "../../support/attempt.ts";
import { invalidOption } from "../error.ts";
import type { AgainstResult } from "./testee.ts";

/** The first four keys say which vector it is, so that an entry does not depend on the name of a vector file. */
export interface KnownDifference {
  type: string;
  name: string;
  output: string;
  /** The fingerprint of the vector's bytes. */
  input: string;
  outcome: string;
  /** The fingerprint of the wrong result. */
  result: string;
}

/** A result, and the entry that would record it. There is none if the run says nothing about the vector. */
export interface Checked {
  result: AgainstResult;
  entry?: KnownDifference;
}

const KEYS = ["type", "name", "output", "input", "outcome", "result"] as const;

/** Two 32-bit multiplicative hashes. It detects change, and is no defence against forgery. */
export function fingerprint(data: Uint8Array | string): string {
  let [first, second] = [0x811c9dc5, 1];
  for (const byte of typeof data === "string" ? encodeUtf8(data) : data) {
    first = Math.imul(first ^ byte, 0x01000193);
    second = Math.imul(second ^ (second >>> 15) ^ byte, 0x9e3779b1);
  }
  return [first, second].map((hash) => (hash >>> 0).toString(16).padStart(8, "0")).join("");
}

export function readKnownDifferences(file: string | object): KnownDifference[] {
  const { version, differences } = Object(typeof file === "string" ? attempt(() => JSON.parse(file.trim())) : file);
  if (version !== 1 || !Array.isArray(differences)) {
    throw invalidOption('known differences must be a JSON object with "version": 1 and an array of "differences"');
  }
  for (const [index, entry] of differences.entries()) {
    const key = KEYS.find((name) => typeof entry?.[name] !== "string");
    if (key) throw invalidOption(`known difference ${index + 1} needs a string as its "${key}"`);
  }
  return differences;
}

/** Today's failures, and the earlier entries of vectors that were not checked. One line each, sorted. */
export function formatKnownDifferences(checked: Checked[], earlier: KnownDifference[]): string {
  const before = byVector(earlier);
  const entries = new Map(before);
  const today = checked.flatMap(({ entry }) => entry ?? []);
  for (const entry of today) entries.delete(vectorOf(entry));
  for (const entry of today) {
    // Keys of the user's own, such as a reason, stay.
    if (entry.outcome !== "passed") entries.set(vectorOf(entry), { ...before.get(vectorOf(entry)), ...entry });
  }
  const lines = [...entries.keys()].sort().map((key) => `\n  ${JSON.stringify(entries.get(key))}`);
  return `{"version": 1, "differences": [${lines.join(",")}\n]}\n`;
}

export function applyKnownDifferences(checked: Checked[], known: KnownDifference[]): AgainstResult[] {
  const entries = byVector(known);
  return checked.map(({ result, entry }) => {
    const expected = entry && entries.get(vectorOf(entry));
    if (!entry || !expected) return result;
    if (result.ok) return { ...result, mended: true };
    const isSameOutcome = expected.outcome === entry.outcome;
    if (isSameOutcome && expected.result === entry.result) return { ...result, ok: true, known: true };
    const change = isSameOutcome ? "with another result" : `as "${expected.outcome}"`;
    return { ...result, problems: [...result.problems, `it fails in a new way: it is known to fail ${change}`] };
  });
}

function byVector(entries: KnownDifference[]): Map<string, KnownDifference> {
  return new Map(entries.map((entry) => [vectorOf(entry), entry]));
}

function vectorOf({ type, name, output, input }: KnownDifference): string {
  return JSON.stringify([type, name, output, input]);
}
