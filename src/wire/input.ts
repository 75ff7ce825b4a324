// The state of reading. Every `read` function of this folder takes an `Input`, and moves its `offset` past what it read.

import { WireError, type WireErrorCode } from "./error.ts";
import { likelyCause } from "./likely-cause.ts";

/** A place in some bytes. Nested messages share the `source`, so every offset counts from the start of the input. */
export interface Input {
  source: Uint8Array;
  offset: number;
  /** Where the message that is being read ends. */
  end: number;
  cache?: SourceCache;
  /** Adds to an error the fields that lead here. A `Reader` has it, as its caller's loop cannot add them. */
  locate?(error: WireError): WireError;
}

/** What is worth keeping about the source while one outermost message is read. It only saves time. */
export interface SourceCache {
  /** The source's own `buffer` and `byteOffset`, which are slow getters on a typed array. Set by the first `viewAt`. */
  buffer: ArrayBufferLike | undefined;
  byteOffset: number;
  /** The source, for reading several bytes at once. Undefined if it is shorter than `LONG_SOURCE`. */
  words: DataView | undefined;
  /** The source from `textStart` on, with one character for each byte. See `sliceAscii` in string.ts. */
  text: string;
  textStart: number;
}

/** Only a source of this many bytes repays the cost of a DataView and of a window of text. */
const LONG_SOURCE = 256;

export function cacheFor(source: Uint8Array): SourceCache {
  const words = source.length < LONG_SOURCE ? undefined : new DataView(source.buffer, source.byteOffset, source.length);
  return { buffer: undefined, byteOffset: 0, words, text: "", textStart: 0 };
}

/** `source.subarray(start, end)`, in half the time where there is a cache. */
export function viewAt({ source, cache }: Input, start: number, end: number): Uint8Array {
  if (cache === undefined) return source.subarray(start, end);
  if (cache.buffer === undefined) {
    cache.buffer = source.buffer;
    cache.byteOffset = source.byteOffset;
  }
  return new Uint8Array(cache.buffer, cache.byteOffset + start, end - start);
}

/** The error for bytes that break the format at `offset`, with the likely cause if there is evidence for one. */
export function malformed(input: Input, code: WireErrorCode, problem: string, offset: number): WireError {
  const cutShort = code === "truncated" && input.end === input.source.length ? "the input was cut short" : undefined;
  const cause = likelyCause(input.source, offset, code === "invalid-tag") ?? cutShort;
  return located(input, new WireError(code, cause ? `${problem}; likely cause: ${cause}` : problem, offset));
}

export function located(input: Input, error: WireError): WireError {
  return input.locate?.(error) ?? error;
}

export function truncated(input: Input, size: number, offset: number): WireError {
  return malformed(input, "truncated", `expected ${size} bytes, found ${input.end - input.offset}`, offset);
}
