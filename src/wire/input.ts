import { likelyCause } from "./cause.ts";
import { WireError, type WireErrorCode } from "./error.ts";

/** A place in some bytes. Nested messages share the `source`, so every offset counts from the start of the input. */
export interface Input {
  source: Uint8Array;
  offset: number;
  /** Where the message that is being read ends. */
  end: number;
  memo?: Memo;
  /** Adds to an error the fields that lead here. */
  locate?(error: WireError): WireError;
}

/** What is worth keeping about the source while one outermost message is read. */
export interface Memo {
  /** The source's own, as asking a typed array for them is slow. */
  buffer: ArrayBufferLike;
  byteOffset: number;
  /** A stretch of the source as text, which short strings are cut from. */
  text: string;
  textStart: number;
}

/** For less than this, a memo costs more than it saves. */
const MANY_BYTES = 256;

export function newMemo(source: Uint8Array): Memo | undefined {
  return source.length < MANY_BYTES
    ? undefined
    : { buffer: source.buffer, byteOffset: source.byteOffset, text: "", textStart: 0 };
}

/** The same as `subarray`, in half the time. */
export function viewAt({ source, memo }: Input, start: number, end: number): Uint8Array {
  return memo ? new Uint8Array(memo.buffer, memo.byteOffset + start, end - start) : source.subarray(start, end);
}

export function malformed(input: Input, code: WireErrorCode, problem: string, offset: number): WireError {
  const cutShort = code === "truncated" && input.end === input.source.length ? "it was cut short" : undefined;
  const cause = likelyCause(input.source, offset) ?? cutShort;
  return located(input, new WireError(code, cause ? `${problem}; likely cause: ${cause}` : problem, offset));
}

export function located(input: Input, error: WireError): WireError {
  return input.locate?.(error) ?? error;
}

export function truncated(input: Input, size: number, offset: number): WireError {
  return malformed(input, "truncated", `expected ${size} bytes, found ${input.end - input.offset}`, offset);
}

export function tooDeep(maxDepth: number, offset?: number): WireError {
  return new WireError("too-deep", `nesting is over the limit of ${maxDepth} (maxDepth)`, offset);
}
