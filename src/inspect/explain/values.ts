import { toHex } from "../../bytes/hex.ts";
import { decodeUtf8Leniently } from "../../bytes/utf8.ts";
import { shortestFloat } from "../../formats/scalars.ts";
import { readItems } from "../../wire/packed.ts";
import { Kind, SCALAR_TYPES, type ScalarType, type ScalarValue } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import type { Span } from "../../wire/scan.ts";
import { LEN } from "../../wire/tag.ts";
import type { Guess } from "./guess.ts";
import type { ExplainedValue } from "./tree.ts";

/** The scalar type of a guess's values: a packed run is known by its LEN wire type. */
export function scalarOf(guess: Exclude<Guess, "message">): ScalarType {
  return guess === "packed varint" ? "int64" : (guess.replace("packed ", "") as ScalarType);
}

export function typeLabel(type: string, isNumeric: boolean, { wireType }: Span): string {
  return isNumeric && wireType === LEN ? `packed ${type}` : type;
}

export function isNumeric(type: ScalarType): boolean {
  return type !== "string" && type !== "bytes";
}

/** A field's value as `type`, at most `limit` items or bytes of it. Throws a `WireError` for a broken packed run. */
export function readAs(
  bytes: Uint8Array,
  span: Span,
  type: ScalarType,
  limit = Number.POSITIVE_INFINITY,
): ExplainedValue {
  const { valueStart, valueEnd } = span;
  if (!isNumeric(type)) {
    const payload = bytes.subarray(valueStart, Math.min(valueEnd, valueStart + limit));
    return type === "string" ? decodeUtf8Leniently(payload) : toHex(payload);
  }
  const kind: Kind = SCALAR_TYPES.indexOf(type);
  const input = { source: bytes, offset: valueStart, end: valueEnd };
  if (span.wireType !== LEN) return forJson(readScalar(input, kind), kind);
  return readItems(input, kind, limit).map((value) => forJson(value, kind));
}

/** What a reader of JSON would round or refuse goes in a string. */
export function forJson(value: ScalarValue, kind: Kind): string | number | boolean {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== "number") return value as boolean;
  if (Object.is(value, -0)) return "-0";
  if (!Number.isFinite(value)) return String(value);
  return kind === Kind.Float ? shortestFloat(value) : value;
}
