// The limits that keep hostile input from using up the stack or the memory.
import { checkLimit, checkOptions } from "../support/options.ts";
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
