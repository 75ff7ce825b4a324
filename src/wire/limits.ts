// The limits that keep hostile input from using up the stack or the memory.

import { checkLimit, checkOptions } from "../support/options.ts";
import { MAX_GROWN_ITEMS } from "../support/size.ts";
import { invalidOption, WireError } from "./error.ts";

export const MAX_DEPTH = 100;
export const MAX_MESSAGE_BYTES = 16_777_216;

/** The option that limits how deeply messages may nest. */
export interface DepthOptions {
  /** The limit on the nesting of messages and groups. The default is 100 levels. */
  maxDepth?: number;
}

/** Checks a function's options, whose names are `names`, and returns their depth limit. */
export function maxDepthOf(options: DepthOptions | undefined, names: readonly string[] = ["maxDepth"]): number {
  if (options === undefined) return MAX_DEPTH;
  checkOptions(options, names, invalidOption);
  return checkLimit("maxDepth", options?.maxDepth ?? MAX_DEPTH, invalidOption);
}

export function tooDeep(maxDepth: number, offset?: number): WireError {
  const limit = { option: "maxDepth", value: maxDepth };
  return new WireError("too-deep", `nesting is over the limit of ${maxDepth}`, offset, "", limit);
}

export function tooManyItems(maxItems: number): WireError {
  return new WireError("too-large", `a list or a map cannot hold more than ${maxItems} items`);
}

/** The caller does the `push`, which is faster where it sees only one kind of array. */
export function checkRoom(list: unknown[]): void {
  if (list.length >= MAX_GROWN_ITEMS) throw tooManyItems(MAX_GROWN_ITEMS);
}

export function appendAll(list: unknown[], items: unknown[]): void {
  for (const item of items) {
    checkRoom(list);
    list.push(item);
  }
}

/** `map.set`, which reports a full map as `too-large`. */
export function setEntry<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
  try {
    map.set(key, value);
  } catch (error) {
    // V8 holds 2^24 keys, and other engines hold more. A smaller map fails only if the call stack is full.
    throw map.size < 2 ** 24 ? error : tooManyItems(map.size);
  }
}
