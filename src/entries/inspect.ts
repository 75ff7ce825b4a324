import { CODE_TYPES } from "../envelope/code-types.ts";
import { verifyAgainstWith } from "../inspect/vectors/against.ts";
import type { VerifyOptions } from "../inspect/vectors/file.ts";
import type { SelectionOptions } from "../inspect/vectors/select.ts";
import type { AgainstOptions, AgainstResult, Testee } from "../inspect/vectors/testee.ts";
import { type VectorResult, verifyWith } from "../inspect/vectors/verify.ts";

export type { TypeOptions } from "../inspect/arguments.ts";
export { type DiffOptions, diff } from "../inspect/diff/diff.ts";
export { type Diff, type Difference, formatDiff, type Verdict } from "../inspect/diff/report.ts";
export { type Change, type EditOptions, edit } from "../inspect/edit/edit.ts";
export { type EncodeFieldOptions, encodeField } from "../inspect/encode-field.ts";
export { InspectError, type InspectErrorCode } from "../inspect/error.ts";
export { type ExplainOptions, explain } from "../inspect/explain/explain.ts";
export { formatExplanation, type RenderOptions } from "../inspect/explain/render.ts";
export type { ExplainedField, ExplainedValue, Explanation } from "../inspect/explain/tree.ts";
export { formatBytes, type OutputFormat } from "../inspect/format-bytes.ts";
export { type UnwrapFramesOptions, unwrapFrames, type WrapFramesOptions, wrapFrames } from "../inspect/frames.ts";
export { type InferOptions, inferSchema } from "../inspect/infer/infer.ts";
export { type InputFormat, type InputOptions, openInput } from "../inspect/input/open.ts";
export type { OpenedInput } from "../inspect/input/opened.ts";
export { assemble } from "../inspect/notation/assemble.ts";
export { decodeRaw } from "../inspect/notation/decode-raw.ts";
export { disassemble } from "../inspect/notation/disassemble.ts";
export { encodeRaw } from "../inspect/notation/encode-raw.ts";
export { fromNumberedJson, toNumberedJson } from "../inspect/notation/numbered-json/convert.ts";
export type { Vector, VectorFile } from "../inspect/vectors/file.ts";
export type { MakeVectorsOptions } from "../inspect/vectors/generate/limits.ts";
export { makeVectors } from "../inspect/vectors/make.ts";
export type { SelectionOptions } from "../inspect/vectors/select.ts";
export type { AgainstOutcome, TesteeAnswer } from "../inspect/vectors/testee.ts";
export type { AgainstOptions, AgainstResult, Testee, VectorResult, VerifyOptions };

/**
 * Checks each vector of a vector file by encoding and decoding it, and returns one result per vector. `file` is JSON
 * text or an object. The types of the Code API are built in.
 * @example verifyVectors({ version: 1, vectors: [{ name: "a", hex: "089601", protoscope: "1: 150" }] })[0].ok // true
 */
export function verifyVectors(file: string | object, options?: VerifyOptions & SelectionOptions): VectorResult[] {
  return verifyWith(CODE_TYPES, file, options);
}

/**
 * Tests another implementation. Calls `testee` with the bytes of each vector in turn, and compares its output with the
 * vector. Returns one result per vector.
 * @example await verifyAgainst(makeVectors(Point), (bytes) => theirs.encode(theirs.decode(bytes)), { type: Point })
 */
export function verifyAgainst(
  file: string | object,
  testee: Testee,
  options?: AgainstOptions,
): Promise<AgainstResult[]> {
  return verifyAgainstWith(CODE_TYPES, file, testee, options);
}
