import { hexBetween } from "../../bytes/hex.ts";
import { shortestFloat } from "../../formats/scalars.ts";
import { pushItem } from "../../support/size.ts";
import type { Input } from "../../wire/input.ts";
import { likelyCause } from "../../wire/likely-cause.ts";
import { walkRun } from "../../wire/packed.ts";
import { Kind, kindOfScalar, SCALAR_TYPES, type ScalarType, wireTypeOfKind } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import type { Span } from "../../wire/scan.ts";
import { textBetween } from "../../wire/string.ts";
import { LEN } from "../../wire/tag.ts";
import { varintEnd, varintNumber } from "../../wire/varint.ts";
import type { ExplainedValue } from "./tree.ts";

/** These are built once. A new string for each field would have to be hashed again wherever it is a key. */
const PACKED_LABELS = new Map<string, string>(SCALAR_TYPES.map((type) => [type, `packed ${type}`]));

export function typeLabel(type: string, isNumeric: boolean, { wireType }: Span): string {
  if (!isNumeric || wireType !== LEN) return type;
  return PACKED_LABELS.get(type) ?? `packed ${type}`;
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
    const end = Math.min(valueEnd, valueStart + limit);
    return type === "string" ? textBetween(bytes, valueStart, end) : hexBetween(bytes, valueStart, end);
  }
  const kind = kindOfScalar(type);
  const input = { source: bytes, offset: valueStart, end: valueEnd, likelyCause };
  if (span.wireType !== LEN) return readForJson(input, kind);
  const items: (string | number | boolean)[] = [];
  while (input.offset < valueEnd && items.length < limit) pushItem(items, readForJson(input, kind));
  return items;
}

/** Throws what reading all of a packed run would throw, but reads only the broken item. */
export function checkRun(bytes: Uint8Array, { valueStart, valueEnd }: Span, type: ScalarType): void {
  const kind = kindOfScalar(type);
  let offset = valueStart;
  const isWhole = walkRun(bytes, valueStart, valueEnd, wireTypeOfKind(kind), (_, itemEnd) => {
    offset = itemEnd;
  });
  if (!isWhole) readScalar({ source: bytes, offset, end: valueEnd, likelyCause }, kind);
}

/** Reads one number or bool. A value that JSON would round or cannot hold, such as 2^60 or NaN, becomes a string. */
export function readForJson(input: Input, kind: Kind): string | number | boolean {
  // A fast path with no bigint, for a varint of up to seven bytes: its 49 bits fit a number.
  if (kind === Kind.Int64 || kind === Kind.Uint64 || kind === Kind.Sint64) {
    const { source, offset } = input;
    const end = varintEnd(source, offset, Math.min(input.end, offset + 7));
    if (end >= 0) {
      input.offset = end;
      const value = varintNumber(source, offset, end);
      if (kind !== Kind.Sint64) return value;
      return source[offset] & 1 ? -(value + 1) / 2 : value / 2;
    }
  }
  const value = readScalar(input, kind);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== "number") return value as boolean;
  if (Object.is(value, -0)) return "-0";
  if (!Number.isFinite(value)) return String(value);
  return kind === Kind.Float ? shortestFloat(value) : value;
}
