// 64-bit integers as strings or numbers. Every engine and format reads a bigint first, and converts it here.
import { WireError } from "../wire/error.ts";
import type { DecodeAs } from "./types.ts";

/** Converts a bigint, and returns any other value as it is. `offset` is for the error. */
export function int64As(value: unknown, decodeAs: DecodeAs | undefined, offset?: number): unknown {
  if (decodeAs === undefined || typeof value !== "bigint") return value;
  if (decodeAs === "string") return `${value}`;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  throw new WireError("invalid-value", `expected a safe integer, found ${value}`, offset);
}

/** Reads one value with `read`, in the form that its field's `decodeAs` asks for. */
export function readAs<Source extends { offset: number }>(
  input: Source,
  read: (input: Source) => unknown,
  decodeAs: DecodeAs,
): unknown {
  const { offset } = input;
  return int64As(read(input), decodeAs, offset);
}
