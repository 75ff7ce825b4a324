import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { payloadOf } from "../../codec/occurrences.ts";
import type { Codec } from "../../codec/types.ts";
import { guardSize } from "../../support/size.ts";
import { guardStack } from "../../support/stack.ts";
import { WireError } from "../../wire/error.ts";
import type { DepthOptions } from "../../wire/limits.ts";
import { readTypeAndOptions, type TypeOptions } from "../arguments.ts";
import { InspectError } from "../error.ts";
import { Survey } from "../guess/survey.ts";
import { Scanner } from "../scanner.ts";
import { DeclaredMessage } from "./declared.ts";
import { Overrides } from "./overrides.ts";
import type { Detail, ExplainedField, Explanation, LazyField } from "./tree.ts";
import { FieldWalker, type Walk } from "./walk.ts";

/** Options for `explain`. */
export interface ExplainOptions extends TypeOptions, DepthOptions {
  /**
   * Overrides the type of fields by path, as in `{ "1.2": "sint32" }`. Give a scalar type, "message", "packed", a codec,
   * or the full name of a message in the schema of `type`.
   */
  as?: Record<string, string | Codec>;
}

const ALL = Number.POSITIVE_INFINITY;
const FULL_DETAIL: Detail = { hasHex: true, textBytes: ALL, items: ALL, alternatives: ALL, alternativeItems: 24 };

/**
 * Returns what each byte of a message means. Types come from the codec if you give one, and are guessed otherwise.
 * Invalid bytes do not throw: the result has the fields that could be read, and an `error`.
 * @example explain(fromHex("089601")).fields[0] // { path: "1", type: "int64", value: 150, ... }
 */
export function explain(bytes: ByteInput, options?: ExplainOptions): Explanation;
export function explain(bytes: ByteInput, type?: Codec, options?: ExplainOptions): Explanation;
export function explain(
  bytes: ByteInput,
  typeOrOptions?: Codec | ExplainOptions,
  options?: ExplainOptions,
): Explanation {
  const lazy = explainLazily(bytes, typeOrOptions, options);
  const fields = guardSize(InspectError, () => guardStack(WireError, () => gather(lazy.fields)));
  return { ...lazy, fields };
}

/** Like `explain`, but the fields can be iterated only once, depth first. `error` is set when that has finished. */
export function explainLazily(
  input: ByteInput,
  typeOrOptions?: Codec | ExplainOptions,
  options?: ExplainOptions,
  detail = FULL_DETAIL,
): Explanation<Iterable<LazyField>> {
  const { type, as, maxDepth } = readTypeAndOptions(typeOrOptions, options, ["type", "as", "maxDepth"]);
  const bytes = toBytes(input);
  const end = bytes.length;
  const scanner = new Scanner(maxDepth);
  const walk: Walk = { bytes, scanner, detail, overrides: new Overrides(as, type), error: undefined };
  const explanation: Explanation<Iterable<LazyField>> = {
    size: end,
    ...(type && { type: type.name }),
    fields: fields(),
  };

  function* fields(): Generator<LazyField> {
    const whole = [payloadOf(bytes)];
    const survey = new Survey(bytes, whole, scanner);
    const declarations = type && new DeclaredMessage(type, whole, scanner, type);
    const root = { start: 0, end, depth: 0, declarations, survey, path: "", namedPath: "", groupError: undefined };
    yield* new FieldWalker(walk, root);
    if (!walk.error) return walk.overrides.checkAllUsed();
    const { code, message, offset = 0, path, limit } = walk.error;
    explanation.error = { code, message, offset, path, ...(limit && { limit }) };
  }
  return explanation;
}

function gather(fields: Iterable<LazyField>): ExplainedField[] {
  const gathered: ExplainedField[] = [];
  for (const field of fields) gathered.push(finish(field));
  // An array that grew by `push` keeps spare room, and its copy has none.
  return gathered.slice();
}

/** The field with its inner fields gathered, and with no property that is undefined. */
function finish(lazy: LazyField): ExplainedField {
  const { path, number, wireType, offset, size, type } = lazy;
  const hex: ExplainedField["hex"] = { tag: lazy.hex.tag };
  if (lazy.hex.length !== undefined) hex.length = lazy.hex.length;
  if (lazy.hex.endTag !== undefined) hex.endTag = lazy.hex.endTag;
  if (lazy.hex.value !== undefined) hex.value = lazy.hex.value;
  // Lazy fields may share their alternatives.
  const alternatives = lazy.alternatives.map((alternative) => ({ ...alternative }));
  const notes = lazy.notes.slice();
  const field: ExplainedField = { path, number, wireType, offset, size, hex, type, alternatives, notes };
  if (lazy.name !== undefined) field.name = lazy.name;
  if (lazy.length !== undefined) field.length = lazy.length;
  if (lazy.value !== undefined) field.value = lazy.value;
  if (lazy.fields) field.fields = gather(lazy.fields);
  return field;
}
