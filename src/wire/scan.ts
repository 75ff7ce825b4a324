// Finds fields without throwing. A tool with no schema, such as `explain`, must guess what each LEN value holds. It asks
// "is this a message?" of every string, and an exception for each "no" would be too slow.

import { fixedWidthOf } from "./fixed.ts";
import { MAX_DEPTH } from "./limits.ts";
import type { PlacedField } from "./read-fields.ts";
import {
  EGROUP,
  fieldNumberOf,
  I32,
  I64,
  LEN,
  makeTag,
  NO_TAG,
  SGROUP,
  VARINT,
  type WireType,
  wireTypeOf,
} from "./tag.ts";
import { paddingOf, varintEnd, varintNumber } from "./varint.ts";

/** Where one field lies, as `readFields` gives it, without its value. */
export type Span = Omit<PlacedField<WireType, never>, "value">;

/** Where a message's fields lie. */
export type Range = Pick<Span, "valueStart" | "valueEnd">;

/** The field at `start`, or undefined if `Reader` would refuse it. Groups may nest `levelsLeft` deep. */
export function scanField(bytes: Uint8Array, start: number, limit: number, levelsLeft = MAX_DEPTH): Span | undefined {
  const tagEnd = varintEnd(bytes, start, limit);
  const tag = tagBetween(bytes, start, tagEnd);
  const number = fieldNumberOf(tag);
  const wireType = wireTypeOf(tag);
  if (number === 0) return undefined;
  let valueStart = tagEnd;
  let valueEnd = -1;
  if (wireType === VARINT) valueEnd = varintEnd(bytes, tagEnd, limit);
  else if (wireType === I64 || wireType === I32) valueEnd = tagEnd + fixedWidthOf(wireType);
  else if (wireType === SGROUP && levelsLeft > 0) valueEnd = groupEnd(bytes, tagEnd, limit, number, levelsLeft - 1);
  else if (wireType === LEN) {
    valueStart = varintEnd(bytes, tagEnd, limit);
    if (valueStart >= 0) valueEnd = valueStart + varintNumber(bytes, tagEnd, valueStart);
  }
  if (valueEnd < 0 || valueEnd > limit) return undefined;
  const end = wireType === SGROUP ? varintEnd(bytes, valueEnd, limit) : valueEnd;
  return { number, wireType, start, tagEnd, valueStart, valueEnd, end };
}

/** Every field from `start` to `limit`, or undefined if those bytes are no message. */
export function scanFields(bytes: Uint8Array, start = 0, limit = bytes.length): Span[] | undefined {
  const spans: Span[] = [];
  for (let offset = start; offset < limit; ) {
    const span = scanField(bytes, offset, limit);
    if (!span) return undefined;
    spans.push(span);
    offset = span.end;
  }
  return spans;
}

/** As `scanFields`, but it keeps nothing. */
export function isMessage(bytes: Uint8Array, start = 0, limit = bytes.length, levelsLeft = MAX_DEPTH): boolean {
  let offset: number | undefined = start;
  while (offset !== undefined && offset < limit) offset = scanField(bytes, offset, limit, levelsLeft)?.end;
  return offset !== undefined;
}

/** Whether a field's own tag, length, varint or end tag is longer than it need be. */
export function isPadded(bytes: Uint8Array, { wireType, start, tagEnd, valueStart, valueEnd, end }: Span): boolean {
  // After the tag comes the value of a VARINT field, or the length of a LEN field.
  const secondVarintEnd = wireType === VARINT ? valueEnd : valueStart;
  return (
    paddingOf(bytes, start, tagEnd) > 0 ||
    paddingOf(bytes, tagEnd, secondVarintEnd) > 0 ||
    paddingOf(bytes, valueEnd, end) > 0
  );
}

/** The tag from `start` to `end`. `NO_TAG` if `end` is the -1 of a broken varint, or if the tag is over 32 bits. */
export function tagBetween(bytes: Uint8Array, start: number, end: number): number {
  if (end < 0 || end - start > 5) return NO_TAG;
  const tag = varintNumber(bytes, start, end);
  return tag < 2 ** 32 ? tag | 0 : NO_TAG;
}

/** Where the end tag of the group numbered `number` starts, or -1. */
function groupEnd(bytes: Uint8Array, start: number, limit: number, number: number, levelsLeft: number): number {
  let offset: number | undefined = start;
  while (offset !== undefined && offset < limit) {
    if (wireTypeOf(bytes[offset]) === EGROUP) {
      return tagBetween(bytes, offset, varintEnd(bytes, offset, limit)) === makeTag(number, EGROUP) ? offset : -1;
    }
    offset = scanField(bytes, offset, limit, levelsLeft)?.end;
  }
  return -1;
}
