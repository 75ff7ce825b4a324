// The state of reading. Every `read` function of this folder takes an `Input`, and moves its `offset` past what it read.

import { WireError, type WireErrorCode } from "./error.ts";
import type { SourceCache } from "./fast/source-cache.ts";
import type { likelyCause } from "./likely-cause.ts";

/** A place in some bytes. Nested messages share the `source`, so every offset counts from the start of the input. */
export interface Input {
  source: Uint8Array;
  offset: number;
  /** Where the message that is being read ends. */
  end: number;
  /** Only the fast paths use this. */
  cache?: SourceCache;
  /** Without this, errors give no guess at their cause, and a bundle is spared the code that guesses. */
  likelyCause?: typeof likelyCause;
  /** Adds the path of field numbers to an error. Only the `Reader` class has it, as its user's loop cannot do so. */
  locate?(error: WireError): WireError;
}

export function withFieldPath(input: Input, error: WireError): WireError {
  return input.locate?.(error) ?? error;
}

/** The error for bytes that break the format at `offset`, with the likely cause if there is evidence for one. */
export function malformed(input: Input, code: WireErrorCode, problem: string, offset: number): WireError {
  const cutShort = code === "truncated" && input.end === input.source.length ? "the input was cut short" : undefined;
  const cause = input.likelyCause?.(input.source, offset, code === "invalid-tag") ?? cutShort;
  return withFieldPath(input, new WireError(code, cause ? `${problem}; likely cause: ${cause}` : problem, offset));
}

export function truncated(input: Input, size: number, offset: number): WireError {
  return malformed(input, "truncated", `expected ${size} bytes, found ${input.end - input.offset}`, offset);
}
