// What the checks of a file and of another implementation share.

import { equalBytes } from "../../bytes/view.ts";
import type { Codec } from "../../codec/types.ts";
import { BarewireError } from "../../support/error.ts";
import { readFields } from "../../wire/read-fields.ts";
import { diff } from "../diff/diff.ts";
import type { Vector } from "./file.ts";

/** Whether `got` passes for `expected`: it has the same bytes, or the same meaning if `match` allows that. */
export function matches(expected: Uint8Array, got: Uint8Array, match: Vector["match"], type?: Codec): boolean {
  if (equalBytes(expected, got)) return true;
  return match === "meaning" && unlessRejected(() => diff(expected, got, type).verdict) === "same-meaning";
}

/** The message of an error that bad data caused. Any other error is thrown again. */
export function problemOf(error: unknown): string {
  if (!(error instanceof BarewireError)) throw error;
  return error.message;
}

/** The result of a step, or undefined if barewire rejects its data. */
export function unlessRejected<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    problemOf(error);
    return undefined;
  }
}

/** Decoding and parsing have checked required fields. `allowPartial` turns off what Code's types check beyond protobuf. */
export const AS_DECODED = { allowPartial: true };

/** Whether the bytes are valid as the type, or as any message if there is no type. */
export function decodes(bytes: Uint8Array, type: Codec | undefined): boolean {
  return unlessRejected(() => (type ? type.decode(bytes) : readFields(bytes))) !== undefined;
}
