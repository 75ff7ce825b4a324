// Finds fields without throwing. With no schema, `barewire explain` must ask "is this a message?" of every LEN value,
// and an exception for each "no" would be too slow. `limit` is where the bytes end. An offset of -1 means "broken".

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

/** A field's number, wire type and offsets, without its value. read-fields.ts explains each offset. */
export type Span = Omit<PlacedField<WireType, never>, "value">;

/** Where a value lies, such as the fields of a nested message. */
export type Range = Pick<Span, "valueStart" | "valueEnd">;

/** The tag from `start` to `end`. `NO_TAG` if `end` is the -1 of a broken varint, or if the tag is over 32 bits. */
export function tagBetween(bytes: Uint8Array, start: number, end: number): number {
  if (end < 0 || end - start > 5) return NO_TAG;
  const tag = varintNumber(bytes, start, end);
  return tag < 2 ** 32 ? tag | 0 : NO_TAG;
}

/** Whether the tag at `start` ends the group with this field number. */
export function isEndTag(bytes: Uint8Array, start: number, limit: number, number: number): boolean {
  return tagBetween(bytes, start, varintEnd(bytes, start, limit)) === makeTag(number, EGROUP);
}

/** The field at `start`, or undefined if `readFields` would refuse it. Groups may nest `levelsLeft` deep. */
export function scanField(bytes: Uint8Array, start: number, limit: number, levelsLeft = MAX_DEPTH): Span | undefined {
  const tagEnd = varintEnd(bytes, start, limit);
  const tag = tagBetween(bytes, start, tagEnd);
  const number = fieldNumberOf(tag);
  const wireType = wireTypeOf(tag);
  if (number === 0) return undefined;
  let valueStart = tagEnd;
  let valueEnd = -1;
  if (wireType === VARINT) {
    valueEnd = varintEnd(bytes, tagEnd, limit);
  } else if (wireType === I64 || wireType === I32) {
    valueEnd = tagEnd + fixedWidthOf(wireType);
  } else if (wireType === LEN) {
    valueStart = varintEnd(bytes, tagEnd, limit);
    if (valueStart >= 0) valueEnd = valueStart + varintNumber(bytes, tagEnd, valueStart);
  } else if (wireType === SGROUP && levelsLeft > 0) {
    // `scanField` takes an end tag for a broken field, so `endOfFields` stops at the tag that should end this group.
    const stop = endOfFields(bytes, tagEnd, limit, levelsLeft - 1);
    if (isEndTag(bytes, stop, limit, number)) valueEnd = stop;
  }
  if (valueEnd < 0 || valueEnd > limit) return undefined;
  const end = wireType === SGROUP ? varintEnd(bytes, valueEnd, limit) : valueEnd;
  return { number, wireType, start, tagEnd, valueStart, valueEnd, end };
}

/**
 * Calls `visit` with each field from `start` to `limit`. Returns where it stopped: at `limit`, or at the start of a
 * field that is broken or for which `visit` returned false. `scan` can stand in for `scanField`.
 */
export function forEachField(
  bytes: Uint8Array,
  start: number,
  limit: number,
  visit: (span: Span) => unknown,
  levelsLeft = MAX_DEPTH,
  scan = scanField,
): number {
  let offset = start;
  while (offset < limit) {
    const span = scan(bytes, offset, limit, levelsLeft);
    if (!span || visit(span) === false) break;
    offset = span.end;
  }
  return offset;
}

/** Where the first broken field starts, or `limit` if there is none. */
export function endOfFields(bytes: Uint8Array, start = 0, limit = bytes.length, levelsLeft = MAX_DEPTH): number {
  // This is `forEachField` with no callback. The callback would cost the `edit` tool a tenth of its time.
  let offset = start;
  while (offset < limit) {
    const span = scanField(bytes, offset, limit, levelsLeft);
    if (!span) break;
    offset = span.end;
  }
  return offset;
}

/** Whether the bytes from `start` to `limit` are whole fields and nothing else. */
export function isMessage(bytes: Uint8Array, start = 0, limit = bytes.length, levelsLeft = MAX_DEPTH): boolean {
  return endOfFields(bytes, start, limit, levelsLeft) >= limit;
}

/** Whether a field's own tag, length, varint or end tag is longer than it needs to be. */
export function isPadded(bytes: Uint8Array, { wireType, start, tagEnd, valueStart, valueEnd, end }: Span): boolean {
  // After the tag comes the value of a VARINT field, or the length of a LEN field.
  const secondVarintEnd = wireType === VARINT ? valueEnd : valueStart;
  return (
    paddingOf(bytes, start, tagEnd) > 0 ||
    paddingOf(bytes, tagEnd, secondVarintEnd) > 0 ||
    paddingOf(bytes, valueEnd, end) > 0
  );
}
