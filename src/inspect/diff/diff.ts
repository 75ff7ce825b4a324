import { type ByteInput, equalBytes, toBytes } from "../../bytes/view.ts";
import type { Codec } from "../../codec/types.ts";
import { checkMessage } from "../check.ts";
import { occurrencesOf } from "./fields.ts";
import type { Diff } from "./report.ts";
import { compareTyped } from "./typed.ts";
import { compareUntyped } from "./untyped.ts";

/**
 * How two messages differ, by field path, and whether they still mean the same. Without a codec, the verdict is
 * "undecided" where that depends on the fields' types.
 * @example diff(fromHex("08011002"), fromHex("10020801")).verdict // "same-meaning"
 */
export function diff(a: ByteInput, b: ByteInput, type?: Codec): Diff {
  if (equalBytes(toBytes(a), toBytes(b))) return { verdict: "same-bytes", differences: [] };
  const [left, right] = [a, b].map((side, index) => occurrencesOf(checkMessage("AB"[index], side, type)) ?? []);
  const differences = [...(type ? compareTyped(left, right, type, "") : compareUntyped(left, right, "", 0))];
  if (differences.length === 0) {
    const detail = "the values are the same, but a length, a packed run or a map entry is written otherwise";
    differences.push({ path: "", reason: "padding", effect: "same-meaning", detail });
  }
  const effects = new Set(differences.map(({ effect }) => effect));
  return {
    verdict: effects.has("different") ? "different" : effects.has("undecided") ? "undecided" : "same-meaning",
    differences,
  };
}
