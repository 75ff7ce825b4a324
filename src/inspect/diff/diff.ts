import { type ByteInput, equalBytes, toBytes } from "../../bytes/view.ts";
import { payloadOf } from "../../codec/occurrences.ts";
import type { Codec, DecodeOptions } from "../../codec/types.ts";
import { guardStack } from "../../support/stack.ts";
import { WireError } from "../../wire/error.ts";
import { checkMessage, DECODING_OPTIONS, readTypeAndOptions, type TypeOptions } from "../arguments.ts";
import { Scanner } from "../scanner.ts";
import type { Diff, Difference, Verdict } from "./report.ts";
import { TypedComparison } from "./typed.ts";
import { A_AND_B, type Wording } from "./wording.ts";

/** Options for `diff`. */
export interface DiffOptions extends TypeOptions, DecodeOptions {}

/**
 * Compares two encoded messages. Returns their differences by field path, and a verdict on whether they mean the same.
 * Without a codec, the verdict is "undecided" if the answer depends on the field types.
 * @example diff(fromHex("08011002"), fromHex("10020801")).verdict // "same-meaning"
 */
export function diff(a: ByteInput, b: ByteInput, options?: DiffOptions): Diff;
export function diff(a: ByteInput, b: ByteInput, type?: Codec): Diff;
export function diff(a: ByteInput, b: ByteInput, typeOrOptions?: Codec | DiffOptions): Diff {
  return diffWith(A_AND_B, a, b, typeOrOptions);
}

/** `diff`, with a choice of how its sentences refer to the two messages. */
export function diffWith(wording: Wording, a: ByteInput, b: ByteInput, typeOrOptions?: Codec | DiffOptions): Diff {
  const options = readTypeAndOptions(typeOrOptions, undefined, DECODING_OPTIONS);
  if (equalBytes(toBytes(a), toBytes(b))) return { verdict: "same-bytes", differences: [] };
  const comparison = new TypedComparison(wording, new Scanner(options.maxDepth), options.type);
  guardStack(WireError, () => {
    const left = [payloadOf(checkMessage(wording.names[0], a, options))];
    const right = [payloadOf(checkMessage(wording.names[1], b, options))];
    if (options.type) comparison.compareTyped(left, right, options.type, "");
    else comparison.compareUntyped(left, right, "", 0);
  });
  const { differences } = comparison;
  if (differences.length === 0) {
    comparison.same(
      "",
      "padding",
      "the values are the same, but a length, a packed field or a map entry is encoded differently",
    );
  }
  return { verdict: verdictOf(differences), differences };
}

function verdictOf(differences: Difference[]): Verdict {
  const effects = new Set(differences.map(({ effect }) => effect));
  if (effects.has("different")) return "different";
  return effects.has("undecided") ? "undecided" : "same-meaning";
}
