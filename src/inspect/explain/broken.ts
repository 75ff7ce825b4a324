// Explains what it can of a field that is broken, or cut off by the end of the input.

import { within } from "../../support/error.ts";
import { WireError } from "../../wire/error.ts";
import { likelyCause } from "../../wire/likely-cause.ts";
import { type Span, scanField, tagBetween } from "../../wire/scan.ts";
import { skipValue } from "../../wire/skip.ts";
import { fieldNumberOf, LEN, nextTag, SGROUP, wireTypeOf } from "../../wire/tag.ts";
import { varintEnd } from "../../wire/varint.ts";
import { guessKind } from "../guess/rank.ts";

/** The error that `Reader` gives for the field at `offset`. */
export function diagnose(source: Uint8Array, offset: number, end: number, depth: number, maxDepth: number): WireError {
  const input = { source, offset, end, likelyCause };
  let tag = 0;
  try {
    tag = nextTag(input, 0);
    skipValue(input, tag, depth, maxDepth);
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    return tag ? (within(fieldNumberOf(tag), error) as WireError) : error;
  }
  return new WireError("invalid-tag", "expected a field", offset);
}

/** For a LEN field or a group that runs past `end`, the part before `end`. */
export function cutField(bytes: Uint8Array, start: number, end: number): Span | undefined {
  const tagEnd = varintEnd(bytes, start, end);
  const tag = tagBetween(bytes, start, tagEnd);
  const [number, wireType] = [fieldNumberOf(tag), wireTypeOf(tag)];
  if (number === 0 || (wireType !== LEN && wireType !== SGROUP)) return undefined;
  const valueStart = wireType === LEN ? varintEnd(bytes, tagEnd, end) : tagEnd;
  if (valueStart < 0) return undefined;
  return { number, wireType, start, tagEnd, valueStart, valueEnd: end, end };
}

/** Whether a truncated payload starts with a field whose number is below 16. That field may be truncated too. */
export function startsLikeMessage(bytes: Uint8Array, { valueStart, valueEnd }: Span): boolean {
  // A group never counts, so there is no need to look into one.
  const first = scanField(bytes, valueStart, valueEnd, 0) ?? cutField(bytes, valueStart, valueEnd);
  return first !== undefined && first.number < 16 && first.wireType !== SGROUP;
}

/** Whether a truncated payload is text whose last UTF-8 character is incomplete. */
export function isTextCutInCharacter(bytes: Uint8Array, { wireType, valueStart, valueEnd }: Span): boolean {
  // A message starts with a tag, which is usually a control character.
  if (wireType !== LEN || bytes[valueStart] < 0x20) return false;
  let last = valueEnd - 1;
  while (last > valueStart && bytes[last] >> 6 === 0b10) last--;
  const lead = bytes[last];
  if (last <= valueStart || lead < 0xc2 || lead > 0xf4) return false;
  // The leading ones of a character's first byte count its bytes.
  const characterSize = Math.clz32(~lead << 24);
  return valueEnd - last < characterSize && guessKind(bytes, valueStart, last) === "string";
}
