// Checks another implementation, the testee, against a vector file.

import { fromHex } from "../../bytes/hex.ts";
import { decodeUtf8 } from "../../bytes/utf8.ts";
import { viewOf } from "../../bytes/view.ts";
import type { Codec } from "../../codec/types.ts";
import { fromJson } from "../../formats/json/parse.ts";
import { toJson } from "../../formats/json/print.ts";
import { attempt } from "../../support/attempt.ts";
import { withDeadline } from "../../support/deadline.ts";
import { describe } from "../../support/describe.ts";
import { checkFunction, checkPositive, checkSignal } from "../../support/options.ts";
import { readOptions } from "../arguments.ts";
import { invalidOption } from "../error.ts";
import { findType } from "../find-type.ts";
import { AS_DECODED, decodes, matches, problemOf, unlessRejected } from "./compare.ts";
import { checkTypeOptions, type ReadVector, readVectors, type VerifyOptions } from "./file.ts";
import { describeBytes, describeFields, excerpt } from "./mismatch.ts";
import type { VectorResult } from "./verify.ts";

/**
 * The implementation under test. It decodes `bytes` as the message type with the full name `type`, and returns the
 * message encoded again, or as ProtoJSON. It throws to reject the bytes. If it could not run at all, it returns a
 * `failure`, which never counts as rejecting them.
 */
export type Testee = (bytes: Uint8Array, type: string, signal: AbortSignal) => TesteeAnswer | Promise<TesteeAnswer>;

/** What a testee returns: bytes, JSON text, or the reason why it could not run to its end. */
export type TesteeAnswer = Uint8Array | string | { failure: "missing" | "crashed"; detail: string };

/** Options for `verifyAgainst`. */
export interface AgainstOptions extends VerifyOptions {
  /** What the testee returns. The default is "binary". */
  output?: "binary" | "json";
  /** The timeout for each vector, in milliseconds. The default is 10,000. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Called after each vector. */
  onProgress?(done: number, total: number): void;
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
}

type Finding = [outcome: AgainstOutcome, problem?: string];

/** A vector that is ready to be given to the testee. */
interface Trial {
  vector: ReadVector;
  bytes: Uint8Array;
  /** Undefined if there is no schema, and then fields are compared by number. */
  type: Codec | undefined;
  /** The bytes that the answer is compared with. */
  expected: Uint8Array;
}

interface Settings extends AgainstOptions {
  timeoutMs: number;
  builtIn: readonly Codec[];
}

const OPTIONS = ["types", "type", "output", "timeoutMs", "signal", "onProgress"];
const MAX_SILENT_IN_A_ROW = 3;
/** A testee that fails this many valid vectors in the same way, before it passes any, does not work at all. */
const MAX_ALIKE_FAILURES = 5;
const HUNG = Symbol("hung");
const MISMATCH = "the testee's result does not match the vector";
const PRINTED_JSON =
  'the testee printed JSON instead of protobuf bytes; pass --output json (output: "json" in JavaScript)';
const PRINTED_BYTES =
  'the testee printed protobuf bytes instead of JSON; leave out --output json (output: "json" in JavaScript)';

/** `verifyAgainst`, with the types that any vector may name. */
export async function verifyAgainstWith(
  builtIn: readonly Codec[],
  file: string | object,
  testee: Testee,
  options?: AgainstOptions,
): Promise<AgainstResult[]> {
  if (typeof testee !== "function") {
    throw invalidOption(`the testee must be a function, such as commandTestee(command), found ${describe(testee)}`);
  }
  const settings = readSettings(builtIn, options);
  const vectors = readVectors(file, settings.type !== undefined);
  const findings: Finding[] = [];
  const onValidVectors: Finding[] = [];
  let stopReason: string | undefined;
  for (const vector of vectors) {
    const finding: Finding = stopReason ? ["not-run", stopReason] : await check(vector, testee, settings);
    findings.push(finding);
    if (!vector.error && finding[0] !== "skipped" && finding[0] !== "invalid") onValidVectors.push(finding);
    stopReason ??= reasonToStop(findings, onValidVectors);
    settings.onProgress?.(findings.length, vectors.length);
  }
  return distrustRejections(vectors, findings).map(([outcome, problem], index) => ({
    name: vectors[index].name,
    ok: problem === undefined,
    outcome,
    problems: problem === undefined ? [] : [problem],
  }));
}

function readSettings(builtIn: readonly Codec[], given: AgainstOptions | undefined): Settings {
  const options = readOptions(given, OPTIONS);
  const { output = "binary", timeoutMs = 10_000, signal, onProgress } = options;
  if (output !== "binary" && output !== "json") throw invalidOption('output must be "binary" or "json"');
  checkPositive("timeoutMs", timeoutMs, invalidOption);
  checkSignal(signal, invalidOption);
  checkFunction("onProgress", onProgress, invalidOption);
  return { ...checkTypeOptions(options), output, timeoutMs, signal, onProgress, builtIn };
}

/** Why the remaining vectors are not worth running, if the findings so far show that. */
function reasonToStop(findings: Finding[], onValidVectors: Finding[]): string | undefined {
  const silent = findings
    .slice(-MAX_SILENT_IN_A_ROW)
    .filter(([outcome]) => outcome === "hung" || outcome === "missing");
  if (silent.length === MAX_SILENT_IN_A_ROW) {
    return `stopped early, because the testee gave no answer ${MAX_SILENT_IN_A_ROW} times in a row`;
  }
  if (onValidVectors.length !== MAX_ALIKE_FAILURES) return undefined;
  const [[outcome, problem]] = onValidVectors;
  if (onValidVectors.some(([, other]) => other !== problem)) return undefined;
  const vectors = `the first ${MAX_ALIKE_FAILURES} valid vectors`;
  if (outcome === "refused") {
    return `stopped early, because the testee rejected ${vectors} with the same error; it probably cannot start`;
  }
  if (problem !== PRINTED_JSON && problem !== PRINTED_BYTES) return undefined;
  return `stopped early, because the testee's output was in the wrong format for ${vectors}`;
}

/** An interpreter whose script or library is missing exits as a testee does to reject bytes, but for any bytes. */
function distrustRejections(vectors: ReadVector[], findings: Finding[]): Finding[] {
  const valid = findings.filter((_, index) => !vectors[index].error).map(([outcome]) => outcome);
  if (!valid.includes("refused") || valid.includes("passed") || valid.includes("different")) return findings;
  const distrusted: Finding = [
    "refused",
    "the testee rejected these invalid bytes, but that is not a pass, because it accepted none of the valid vectors",
  ];
  return findings.map((finding) => (finding[0] === "passed" ? distrusted : finding));
}

async function check(vector: ReadVector, testee: Testee, settings: Settings): Promise<Finding> {
  const { timeoutMs, signal } = settings;
  let trial: Trial | undefined;
  try {
    trial = prepare(vector, settings);
  } catch (error) {
    return ["invalid", problemOf(error)];
  }
  if (!trial) return ["skipped"];

  const name = trial.type?.name ?? vector.type ?? "";
  let answer: TesteeAnswer;
  try {
    // The testee gets a copy, as it may change its input.
    const ask = async (stop: AbortSignal): Promise<TesteeAnswer> => testee(trial.bytes.slice(), name, stop);
    answer = await withDeadline(timeoutMs, signal, { timedOut: () => HUNG }, ask);
  } catch (error) {
    if (signal?.aborted) throw error;
    if (error === HUNG) return ["hung", `the testee hung: it gave no answer in ${timeoutMs / 1000} s`];
    const reason = (error as Error | undefined)?.message ?? describe(error);
    return vector.error ? ["passed"] : ["refused", `the testee rejected valid bytes: ${reason}`];
  }
  return judge(trial, answer, settings);
}

function typeOf({ type: name }: ReadVector, { type, types, builtIn, output }: Settings): Codec | undefined {
  if (name === undefined) {
    if (type || output !== "json") return type;
    throw invalidOption("JSON cannot be compared without a type");
  }
  const find = (): Codec => findType(name, types ?? (type && [type]), builtIn);
  return types || output === "json" ? find() : unlessRejected(find);
}

/** Undefined if the answer will be JSON, and the vector's message has no JSON form. */
function prepare(vector: ReadVector, settings: Settings): Trial | undefined {
  const { output, types } = settings;
  const bytes = fromHex(vector.hex);
  const type = typeOf(vector, settings);
  const trial = { vector, bytes, type, expected: bytes };
  if (vector.error || !type) return trial;
  const message = type.decode(bytes);
  if (output !== "json") return trial;
  // JSON drops unknown fields.
  const throughJson = (): Uint8Array =>
    type.encode(fromJson(type, toJson(type, message, { types }), { types }), AS_DECODED);
  return unlessRejected(() => ({ ...trial, expected: throughJson() }));
}

function judge(trial: Trial, answer: TesteeAnswer, settings: Settings): Finding {
  const isJson = settings.output === "json";
  const output = isJson && typeof answer === "string" ? answer : viewOf(answer);
  if (output === undefined) {
    const { failure, detail } = Object(answer);
    if (failure === "missing") return [failure, `the testee could not be started: ${detail}`];
    if (failure === "crashed") return [failure, `the testee crashed: ${detail}`];
    throw invalidOption(`the testee must return ${isJson ? "JSON text" : "bytes"}, found ${describe(answer)}`);
  }
  if (trial.vector.error) return ["accepted", `the testee accepted bytes that it must reject: ${excerpt(trial.bytes)}`];
  const problem = isJson ? problemWithJson(trial, output, settings) : problemWithBytes(trial, output as Uint8Array);
  return problem ? ["different", problem] : ["passed"];
}

function problemWithBytes({ vector, type, expected }: Trial, got: Uint8Array): string | undefined {
  if (matches(expected, got, vector.match, type)) return undefined;
  if (isJsonText(got) && !decodes(got, type)) return PRINTED_JSON;
  return `${MISMATCH}: ${describeFields(expected, got, type)}${describeBytes(expected, got, type)}`;
}

function problemWithJson(trial: Trial, output: Uint8Array | string, { types }: Settings): string | undefined {
  // `typeOf` refuses JSON output without a type.
  const { type, expected } = trial as Trial & { type: Codec };
  if (typeof output !== "string" && !isJsonText(output) && decodes(output, type)) {
    // No bytes at all are a valid message too, but they are evidence only if the message is empty.
    if (output.length > 0 || expected.length === 0) return PRINTED_BYTES;
  }
  const text = typeof output === "string" ? output : decodeUtf8(output);
  if (text === undefined) return "the testee's output is not UTF-8 text";
  let got: Uint8Array;
  try {
    got = type.encode(fromJson(type, text, { types }), AS_DECODED);
  } catch (error) {
    return `the testee's output is not valid ProtoJSON for ${type.name}: ${problemOf(error)}`;
  }
  return matches(expected, got, "meaning", type) ? undefined : `${MISMATCH}: ${describeFields(expected, got, type)}`;
}

function isJsonText(bytes: Uint8Array): boolean {
  return attempt(() => JSON.parse(decodeUtf8(bytes) ?? "")) !== undefined;
}
