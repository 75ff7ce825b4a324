// Judges the testee's answer to one vector.

import { fromHex } from "../../bytes/hex.ts";
import { decodeUtf8, decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { viewOf } from "../../bytes/view.ts";
import type { Codec } from "../../codec/types.ts";
import { fromJson } from "../../formats/json/parse.ts";
import { toJson } from "../../formats/json/print.ts";
import { attempt } from "../../support/attempt.ts";
import { describe } from "../../support/describe.ts";
import { invalidOption } from "../error.ts";
import { findType } from "../find-type.ts";
import { AS_DECODED, decodes, matches, problemOf, unlessRejected } from "./compare.ts";
import { type WrongField, wrongFields } from "./field-pairs.ts";
import type { ReadVector } from "./file.ts";
import { fingerprint } from "./known-differences.ts";
import { describeBytes, describeFields, excerpt } from "./mismatch.ts";
import type { AgainstOutcome, Settings, TesteeAnswer } from "./testee.ts";

export interface Finding {
  outcome: AgainstOutcome;
  problem?: string;
  /** The fingerprint of the wrong result, without what changes from run to run. */
  result?: string;
  /** The testee does not speak the format that was asked for, so nothing was compared. */
  isWrongFormat?: boolean;
  /** The testee printed no fields, which is right only if it knows none of those in the vector. */
  isEmpty?: boolean;
}

/** A vector that is ready to be given to the testee. */
export interface Trial {
  vector: ReadVector;
  bytes: Uint8Array;
  /** Undefined if there is no schema, and then fields are compared by number. */
  type: Codec | undefined;
  /** The bytes that the answer is compared with. */
  expected: Uint8Array;
}

const MAX_SHOWN_FIELDS = 10;
const MAX_SHOWN_LENGTH = 80;
const MISMATCH = "the testee's result does not match the vector";
const PRINTED_JSON =
  'the testee printed JSON instead of protobuf bytes; pass --output json (output: "json" in JavaScript)';
const PRINTED_BYTES =
  'the testee printed protobuf bytes instead of JSON; leave out --output json (output: "json" in JavaScript)';

function typeOf({ type: name }: ReadVector, { type, types, builtIn, output }: Settings): Codec | undefined {
  if (name === undefined) {
    if (type || output === "binary") return type;
    throw invalidOption(`${output === "json" ? "JSON" : "fields"} cannot be compared without a type`);
  }
  const find = (): Codec => findType(name, types ?? (type && [type]), builtIn);
  return types || output !== "binary" ? find() : unlessRejected(find);
}

/** Undefined if the answer will be JSON, and the vector's message has no JSON form. */
export function prepare(vector: ReadVector, settings: Settings): Trial | undefined {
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

export function judge(trial: Trial, answer: TesteeAnswer, settings: Settings): Finding {
  const format = settings.output;
  const output = format !== "binary" && typeof answer === "string" ? answer : viewOf(answer);
  if (output === undefined) {
    const failure = judgeFailure(answer);
    if (failure) return failure;
    const wanted = { binary: "bytes", json: "JSON text", fields: "text" }[format];
    throw invalidOption(`the testee must return ${wanted}, found ${describe(answer)}`);
  }
  if (trial.vector.error) {
    // What a testee makes of invalid bytes is undefined, so the result is no part of the finding.
    return { outcome: "accepted", problem: `the testee accepted bytes that it must reject: ${excerpt(trial.bytes)}` };
  }
  if (format === "fields") return judgeFields(trial, textOf(output));
  const problem =
    format === "json" ? problemWithJson(trial, output, settings) : problemWithBytes(trial, output as Uint8Array);
  if (!problem) return { outcome: "passed" };
  const result = fingerprint(unlessRejected(() => inStableOrder(trial, output, settings)) ?? output);
  return {
    outcome: "different",
    problem,
    result,
    isWrongFormat: problem === PRINTED_JSON || problem === PRINTED_BYTES,
  };
}

/** Undefined if the answer is not a failure. */
export function judgeFailure(answer: unknown): Finding | undefined {
  const { failure, detail } = Object(answer);
  if (failure === "missing") return { outcome: failure, problem: `the testee could not be started: ${detail}` };
  if (failure !== "crashed") return undefined;
  // The first line has the kind of crash. Numbers in it may be addresses or process ids.
  const [kind] = String(detail).split("\n");
  return {
    outcome: failure,
    problem: `the testee crashed: ${detail}`,
    result: fingerprint(kind.replace(/0x[\da-f]+|(?<!status \d*)\d+/gi, "")),
    isWrongFormat: kind.startsWith("protocol error"),
  };
}

function textOf(output: Uint8Array | string): string {
  return typeof output === "string" ? output : decodeUtf8Leniently(output);
}

/** Some implementations write a map in another order each time, and vary the spaces in their JSON. */
function inStableOrder(
  { vector, type }: Trial,
  output: Uint8Array | string,
  settings: Settings,
): Uint8Array | undefined {
  const isJson = settings.output === "json";
  if (!type || !(isJson || vector.match === "meaning")) return undefined;
  const { types } = settings;
  const message = isJson ? fromJson(type, textOf(output), { types }) : type.decode(output as Uint8Array);
  return type.encode(message, { ...AS_DECODED, deterministic: true });
}

function judgeFields(trial: Trial, text: string): Finding {
  // `typeOf` refuses fields without a type.
  const { type, bytes } = trial as Trial & { type: Codec };
  let wrong: WrongField[];
  try {
    wrong = wrongFields(type, type.decode(bytes), text);
  } catch (error) {
    const problem = `the testee's fields cannot be read: ${problemOf(error)}`;
    return { outcome: "different", problem, result: fingerprint(text), isWrongFormat: true };
  }
  if (wrong.length === 0) return { outcome: "passed", isEmpty: text.trim() === "" };
  const lines = wrong
    .slice(0, MAX_SHOWN_FIELDS)
    .map(
      ({ path, expected, got }) => `  field ${shorten(path)}: expected ${shorten(expected)}, but got ${shorten(got)}`,
    );
  if (wrong.length > lines.length) lines.push(`  and ${wrong.length - lines.length} more`);
  const pairs = wrong.map(({ path, got }) => `${path}=${got}`).sort();
  return { outcome: "different", problem: `${MISMATCH}:\n${lines.join("\n")}`, result: fingerprint(pairs.join("\n")) };
}

function shorten(text: string): string {
  if (text === "") return '""';
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}… (${text.length} characters)` : text;
}

function problemWithBytes({ vector, type, expected }: Trial, got: Uint8Array): string | undefined {
  if (matches(expected, got, vector.match, type)) return undefined;
  if (isJsonText(got) && !decodes(got, type)) return PRINTED_JSON;
  return `${MISMATCH}: ${describeFields(expected, got, type, vector.match)}${describeBytes(expected, got, type)}`;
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
  if (matches(expected, got, "meaning", type)) return undefined;
  return `${MISMATCH}: ${describeFields(expected, got, type, "meaning")}`;
}

function isJsonText(bytes: Uint8Array): boolean {
  return attempt(() => JSON.parse(decodeUtf8(bytes) ?? "")) !== undefined;
}
