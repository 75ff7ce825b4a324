// Finds fields without throwing. Guessing asks "is this a message?" of every string, and an exception is too slow a no.

import { EGROUP, I32, I64, LEN, MAX_DEPTH, SGROUP, VARINT, type WireType } from "./format.ts";
import { readVarint64, varintNumber } from "./read-varint.ts";

/** Where one field lies. The offsets mean what they do in `readFields`; a group's value is its fields. */
export interface Span {
  number: number;
  wireType: WireType;
  start: number;
  tagEnd: number;
  valueStart: number;
  valueEnd: number;
  end: number;
}

/** Where a message's fields lie. */
export type Range = Pick<Span, "valueStart" | "valueEnd">;

/** The field at `start`, or undefined if `Reader` would refuse it. `room` is how deep groups may still nest. */
export function scanField(bytes: Uint8Array, start: number, limit: number, room = MAX_DEPTH): Span | undefined {
  const tagEnd = varintEnd(bytes, start, limit);
  if (tagEnd < 0 || (tagEnd - start > 4 && bytes[start + 4] > 15)) return undefined;
  const number = Math.floor(varintNumber(bytes, start, tagEnd) / 8);
  const wireType = (bytes[start] & 7) as WireType;
  let valueStart = tagEnd;
  let valueEnd = -1;
  if (wireType === VARINT) valueEnd = varintEnd(bytes, tagEnd, limit);
  else if (wireType === I64 || wireType === I32) valueEnd = tagEnd + (wireType === I64 ? 8 : 4);
  else if (wireType === SGROUP && room > 0) valueEnd = groupEnd(bytes, tagEnd, limit, number, room - 1);
  else if (wireType === LEN) {
    valueStart = varintEnd(bytes, tagEnd, limit);
    if (valueStart >= 0) valueEnd = valueStart + varintNumber(bytes, tagEnd, valueStart);
  }
  if (number === 0 || valueEnd < 0 || valueEnd > limit) return undefined;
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
export function isMessage(bytes: Uint8Array, start = 0, limit = bytes.length): boolean {
  let offset: number | undefined = start;
  while (offset !== undefined && offset < limit) offset = scanField(bytes, offset, limit)?.end;
  return offset !== undefined;
}

/** Where the varint at `start` ends, or -1 if it is cut or over 64 bits. */
export function varintEnd(bytes: Uint8Array, start: number, limit: number): number {
  for (let offset = start; offset < limit; offset++) {
    if (offset - start === 9 && bytes[offset] > 1) break;
    if (bytes[offset] < 0x80) return offset + 1;
  }
  return -1;
}

/** The unsigned value of a varint that has been scanned. */
export function varintValue(bytes: Uint8Array, start: number): bigint {
  return readVarint64({ source: bytes, offset: start, end: bytes.length }).getBigUint64(0, true);
}

/** How many bytes longer than it need be the varint from `start` to `end` is. */
export function paddingOf(bytes: Uint8Array, start: number, end: number): number {
  let last = end - 1;
  while (last > start && (bytes[last] & 0x7f) === 0) last--;
  return end - 1 - last;
}

/** Whether a field's own tag, length, varint or end tag is longer than it need be. */
export function isPadded(bytes: Uint8Array, { wireType, start, tagEnd, valueStart, valueEnd, end }: Span): boolean {
  const second = wireType === VARINT ? valueEnd : valueStart;
  return (
    paddingOf(bytes, start, tagEnd) > 0 || paddingOf(bytes, tagEnd, second) > 0 || paddingOf(bytes, valueEnd, end) > 0
  );
}

/** Where the end tag of the group numbered `number` starts, or -1. */
function groupEnd(bytes: Uint8Array, start: number, limit: number, number: number, room: number): number {
  let offset: number | undefined = start;
  while (offset !== undefined && offset < limit) {
    if ((bytes[offset] & 7) === EGROUP) {
      const end = varintEnd(bytes, offset, Math.min(limit, offset + 5));
      return end >= 0 && varintNumber(bytes, offset, end) === number * 8 + EGROUP ? offset : -1;
    }
    offset = scanField(bytes, offset, limit, room)?.end;
  }
  return -1;
}
