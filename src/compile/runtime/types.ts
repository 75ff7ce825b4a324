import type { Bytes } from "../../bytes/view.ts";
import type { KeepingUnknown } from "../../codec/unknown.ts";
import type { SourceCache } from "../../wire/fast/source-cache.ts";

/** Generated code checks values at run time, so their static types would only need casts. */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type Unchecked = any;

/** The state of one call to `decode`. `offset` and `end` count only from a `seek` to the end of the call that follows. */
export interface Reading {
  source: Uint8Array;
  offset: number;
  end: number;
  /** @internal */
  cache: SourceCache;
  /** @internal */
  maxDepth: number;
  /** @internal */
  maxFields: number;
  /** @internal */
  fieldCount: number;
  /** @internal */
  allowPartial: boolean;
  /** @internal The number of the innermost open group, or 0. */
  group: number;
  /** @internal The depth of that group's message. */
  groupDepth: number;
  /** @internal */
  openUnknown: KeepingUnknown["openUnknown"];
  /** @internal Set once a message has lacked a required field, so that other bundles are spared this function. */
  checkComplete: ((message: unknown) => void) | undefined;
}

/** The state of one call to `encode`. `length` is set before each call that writes, and read after it. */
export interface Writing {
  buffer: Bytes;
  length: number;
  /** A message that is deeper than this must go through `admit`. */
  maxDepth: number;
  allowPartial: boolean;
  /** @internal */
  ignoreUnknownKeys: boolean;
  /** @internal */
  deterministic: boolean;
  /** @internal Set while a refused value is searched for its first fault: the caller's options, and the key on trial. */
  search: { maxDepth: number; allowPartial: boolean; trial?: object } | undefined;
}

/** Reads the message from `offset` to `end`. If its field came before, `earlier` is that copy, which is used up. */
export type Read = (input: Reading, offset: number, end: number, depth: number, earlier?: Unchecked) => Unchecked;

/** Writes a message's fields from `at` on, and returns where they end. */
export type Write = (output: Writing, at: number, message: Unchecked, depth: number) => number;
