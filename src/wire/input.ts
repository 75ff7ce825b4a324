import { likelyCause } from "./cause.ts";
import { WireError, type WireErrorCode } from "./error.ts";

/** A place in some bytes. Nested messages share the `source`, so every offset counts from the start of the input. */
export interface Input {
  source: Uint8Array;
  offset: number;
  /** Where the message that is being read ends. */
  end: number;
}

export function malformed(input: Input, code: WireErrorCode, problem: string, offset: number): WireError {
  const cutShort = code === "truncated" && input.end === input.source.length ? "it was cut short" : undefined;
  const cause = likelyCause(input.source, offset) ?? cutShort;
  return new WireError(code, cause ? `${problem}; likely cause: ${cause}` : problem, offset);
}

export function truncated(input: Input, size: number, offset: number): WireError {
  return malformed(input, "truncated", `expected ${size} bytes, found ${input.end - input.offset}`, offset);
}

export function tooDeep(maxDepth: number, offset?: number): WireError {
  return new WireError("too-deep", `nesting is over the limit of ${maxDepth} (maxDepth)`, offset);
}
