// The keys of a map that is being encoded. Each function's `zero` is the default of the keys' type.
import type { Output } from "../bytes/output.ts";
import { compareText, withoutLoneSurrogates } from "../bytes/utf8.ts";
import { describe } from "../support/describe.ts";
import { within } from "../support/error.ts";
import { printable } from "../support/printable.ts";
import { WireError } from "../wire/error.ts";

/** The same error, with a map's key at the front of its path. */
export function withinEntry(key: unknown, error: unknown): unknown {
  return within(`[${typeof key === "string" ? printable(JSON.stringify(key)) : describe(key)}]`, error);
}

/** The entries in the order of `deterministic`. */
export function inKeyOrder(
  entries: ReadonlyMap<unknown, unknown>,
  zero: unknown,
  writeKey: (output: Output, key: unknown) => void,
): ReadonlyMap<unknown, unknown> {
  // Only valid keys can be compared, and writing them is what checks them.
  const scratch = { buffer: new Uint8Array(0), length: 0 };
  for (const key of entries.keys()) writeKey(scratch, key);
  return new Map([...entries].sort(([a], [b]) => compareKeys(decodedKey(zero, a), decodedKey(zero, b))));
}

/**
 * A Map keeps 1, "1" and 1n apart, but on the wire they are one key, and a reader would drop all but the last.
 * `convertedKeys` has the decoded form of each earlier key that came in another form. Returns that set, with this key.
 */
export function checkKeyIsNew(
  entries: ReadonlyMap<unknown, unknown>,
  zero: unknown,
  key: unknown,
  convertedKeys: Set<unknown> | undefined,
): Set<unknown> | undefined {
  const decoded = decodedKey(zero, key);
  if (decoded === key) return convertedKeys;
  if (entries.has(decoded) || convertedKeys?.has(decoded)) {
    throw new WireError("invalid-value", "the map has this key twice, in two forms");
  }
  return (convertedKeys ?? new Set()).add(decoded);
}

/** What a valid key reads back as, in a map whose keys have this zero. */
export function decodedKey(zero: unknown, key: unknown): unknown {
  if (typeof zero === "bigint") return BigInt(key as bigint);
  return typeof key === "string" ? withoutLoneSurrogates(key) : key;
}

/** The order in which protoc writes a map's keys: numbers by value, false before true, and strings by their UTF-8. */
export function compareKeys(a: unknown, b: unknown): number {
  if (typeof a === "string") return compareText(a, b as string);
  // Equal keys need no order, as a map that has them is refused.
  return (a as number) < (b as number) ? -1 : 1;
}
