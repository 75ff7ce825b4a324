// What a testee is, and the options and results of checking one.

import type { Codec } from "../../codec/types.ts";
import type { CheckedTypes, VerifyOptions } from "./file.ts";
import type { SelectionOptions } from "./select.ts";
import type { VectorResult } from "./verify.ts";

/**
 * The implementation under test. It decodes `bytes` as the message type with the full name `type`, and returns the
 * message encoded again, or as text. It throws to reject the bytes. If it could not run at all, it returns a
 * `failure`, which never counts as rejecting them.
 */
export type Testee = (bytes: Uint8Array, type: string, signal: AbortSignal) => TesteeAnswer | Promise<TesteeAnswer>;

/** What a testee returns: bytes, text, or the reason why it could not run to its end. */
export type TesteeAnswer = Uint8Array | string | { failure: "missing" | "crashed"; detail: string };

/** Options for `verifyAgainst`. */
export interface AgainstOptions extends VerifyOptions, SelectionOptions {
  /** What the testee returns. The default is "binary". */
  output?: "binary" | "json" | "fields";
  /** The timeout for each vector, in milliseconds. The default is 10,000. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Called after each vector. */
  onProgress?(done: number, total: number): void;
  /** How many vectors are run at a time. The default is 1. */
  jobs?: number;
  /** A file of known differences, as JSON text or an object. A vector that fails just as it records is `ok`. */
  expect?: string | object;
  /** Called at the end with the text of a file of known differences, which records this run's failures. */
  writeExpected?(text: string): void;
  /** Called at the end with the results as JUnit XML. */
  writeJunit?(xml: string): void;
}

/** How the testee did on one vector. */
export type AgainstOutcome =
  | "passed"
  /** The output is "json", but the vector's message has no JSON form. */
  | "skipped"
  | "different"
  /** The testee rejected valid bytes, or rejected every vector. */
  | "refused"
  /** The testee accepted bytes that it must reject. */
  | "accepted"
  | "hung"
  | "missing"
  | "crashed"
  /** The vector cannot be used: its hex is invalid, or its type is unknown. */
  | "invalid"
  /** The run was stopped early, because the testee does not work at all. The problem says why. */
  | "not-run";

/** What `verifyAgainst` found for one vector. */
export interface AgainstResult extends VectorResult {
  outcome: AgainstOutcome;
  /** The vector failed just as `expect` records, so it is `ok`. */
  known?: true;
  /** The vector passed, though `expect` records a failure. */
  mended?: true;
}

export interface Settings extends AgainstOptions {
  types?: CheckedTypes["types"];
  output: NonNullable<AgainstOptions["output"]>;
  timeoutMs: number;
  jobs: number;
  builtIn: readonly Codec[];
}
