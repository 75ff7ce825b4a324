// What the checks of a file and of another implementation share.
import { toHex } from "../../bytes/hex.ts";
import { equalBytes } from "../../bytes/view.ts";
import type { Codec } from "../../codec/types.ts";
import { diff } from "../diff/diff.ts";
import { formatDiff } from "../diff/report.ts";
import type { Vector } from "./file.ts";

const MAX_SHOWN_BYTES = 1000;

/** How the bytes differ, or undefined if they match. */
export function differenceOf(a: Uint8Array, b: Uint8Array, match: Vector["match"], type?: Codec): string | undefined {
  if (equalBytes(a, b)) return undefined;
  try {
    const result = diff(a, b, type);
    return match === "meaning" && result.verdict === "same-meaning" ? undefined : formatDiff(result);
  } catch (error) {
    const hex = toHex(b.subarray(0, MAX_SHOWN_BYTES)) + (b.length > MAX_SHOWN_BYTES ? "…" : "");
    return `B is ${hex || "empty"}; ${problemOf(error)}`;
  }
}

/** The message of an error that bad data caused. Any other error is thrown again. */
export function problemOf(error: unknown): string {
  // By name, as a codec may come from the package's other module format, whose classes are not these.
  if (!/^(Inspect|Schema|Wire|Bytes)Error$/.test((error as Error | undefined)?.name ?? "")) throw error;
  return (error as Error).message;
}

/** The result of a step, or undefined if barewire refuses its data. */
export function unlessRefused<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    problemOf(error);
    return undefined;
  }
}

/** Decoding and parsing have checked required fields. `allowPartial` turns off what Code's types check beyond protobuf. */
export const AS_DECODED = { allowPartial: true };
