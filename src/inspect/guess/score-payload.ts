// How well a LEN payload fits each reading, from 0 (impossible) to 1. Only the order of the scores has a meaning.

import { Kind } from "../../wire/scalar-types.ts";
import { forEachField } from "../../wire/scan.ts";
import { LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import { paddingOf } from "../../wire/varint.ts";
import { scoreFloats } from "./score-floats.ts";

export const PAYLOAD_READINGS = [
  "string",
  "message",
  "bytes",
  "packed varint",
  "packed double",
  "packed float",
] as const;
export type PayloadReading = (typeof PAYLOAD_READINGS)[number];

const CLEAN_TEXT = 0.8;
const TIDY_VARINTS = 0.45;
const INTEGER_ARRAY = 0.55;
/** The tag of field 1 as LEN, which starts more messages than any other byte, and hardly any text. */
const NEWLINE = 0x0a;

/** The lead bytes of UTF-8 that allow only some second bytes, with the lowest and the highest of those. */
const SECOND_BYTES = new Map([
  [0xe0, [0xa0, 0xbf]],
  [0xed, [0x80, 0x9f]],
  [0xf0, [0x90, 0xbf]],
  [0xf4, [0x80, 0x8f]],
]);

/** A score for each of `PAYLOAD_READINGS`. */
export function scorePayload(bytes: Uint8Array, start: number, end: number): number[] {
  if (start === end) return [0.3, 0.25, 0.2, 0.1, 0.05, 0.05];
  const text = scoreText(bytes, start, end);
  const varints = scoreVarints(bytes, start, end);
  return [
    text,
    scoreMessage(bytes, start, end, text === CLEAN_TEXT),
    scoreBytes(bytes, start, end, varints === TIDY_VARINTS),
    varints,
    scoreFloats(bytes, start, end, Kind.Double),
    scoreFloats(bytes, start, end, Kind.Float),
  ];
}

/** Whether the scored payload is unpadded varints. Small fixed-width integers are too, and do not count. */
export function suggestsVarints([, , bytes, varints]: readonly number[]): boolean {
  return varints === TIDY_VARINTS && bytes !== INTEGER_ARRAY;
}

function scoreText(bytes: Uint8Array, start: number, end: number): number {
  let controls = 0;
  for (let offset = start; offset < end; ) {
    const byte = bytes[offset];
    // Most text is visible ASCII, which needs none of the tests below.
    if (byte >= 0x20 && byte < 0x7f) {
      offset++;
      continue;
    }
    const size = byte < 0x80 ? 1 : sequenceSize(bytes, offset, end);
    if (size === 0) return 0;
    const isSpace = byte === 9 || byte === 10 || byte === 13;
    if ((byte < 0x20 && !isSpace) || byte === 0x7f || (byte === 0xc2 && bytes[offset + 1] < 0xa0)) controls++;
    offset += size;
  }
  if (controls === 0) return CLEAN_TEXT;
  return controls * 8 < end - start ? 0.48 : 0.1;
}

/** The size of the UTF-8 sequence at `offset`, or 0 if it is truncated, overlong, a surrogate or past U+10FFFF. */
function sequenceSize(bytes: Uint8Array, offset: number, end: number): number {
  const lead = bytes[offset];
  if (lead < 0xc2 || lead > 0xf4) return 0;
  // The lead byte starts with as many one bits as the sequence has bytes.
  const size = Math.clz32(~lead << 24);
  if (offset + size > end) return 0;
  for (let index = 1; index < size; index++) if ((bytes[offset + index] & 0xc0) !== 0x80) return 0;
  const allowed = SECOND_BYTES.get(lead);
  return !allowed || (bytes[offset + 1] >= allowed[0] && bytes[offset + 1] <= allowed[1]) ? size : 0;
}

/** The wire type that each field number below 32 last came with, in the message that is being scored. */
const wireTypesSeen = /* @__PURE__ */ new Uint8Array(32);

/**
 * Real messages have small field numbers, no padded varints, and one wire type for each number. Other bytes seldom do.
 * The order of the fields is weak evidence, because many encoders write them as they were declared or set.
 */
function scoreMessage(bytes: Uint8Array, start: number, end: number, isText: boolean): number {
  // A flaw, such as padding, is rare in a real message, so each one lowers the score. A quirk, such as a large field
  // number, may be in every field of a real message, so only the average for a field counts.
  let flaws = 0;
  let quirks = 0;
  let count = 0;
  let lastNumber = 0;
  let lastWireType = 0;
  let numbersSeen = 0;
  const stop = forEachField(bytes, start, end, (span) => {
    const { number, wireType } = span;
    const lastVarintEnd = wireType === VARINT ? span.end : span.valueStart;
    if (paddingOf(bytes, span.start, span.tagEnd) + paddingOf(bytes, span.tagEnd, lastVarintEnd) > 0) flaws += 1;
    if (number < 32) {
      if ((numbersSeen >>> number) & 1 && wireTypesSeen[number] !== wireType) flaws += 0.7;
      numbersSeen |= 1 << number;
      wireTypesSeen[number] = wireType;
    } else if (number === lastNumber && wireType !== lastWireType) flaws += 0.7;
    if (number < lastNumber) quirks += 0.1;
    if (number > 100) quirks += number > 100_000 ? 0.7 : 0.25;
    if (wireType === SGROUP || (wireType !== LEN && isText)) quirks += 0.2;
    lastNumber = number;
    lastWireType = wireType;
    count++;
  });
  if (stop < end) return 0;
  const tidiness = Math.max(0.05, 1 - flaws / Math.sqrt(count) - quirks / count);
  // Letters are valid tags, so about one short word in 25 is a valid message as well.
  if (isText) return tidiness * (bytes[start] === NEWLINE ? 0.9 : 0.55);
  return tidiness * 0.75;
}

function scoreBytes(bytes: Uint8Array, start: number, end: number, isVarints: boolean): number {
  const size = end - start;
  // The sizes of keys, hashes and signatures.
  const least = size === 32 || size === 64 ? 0.5 : 0.3;
  if (size >= 16 && looksRandom(bytes, start, Math.min(end, start + 64))) {
    return isVarints ? Math.max(least, 0.66 - 0.025 * varintSurprise(bytes, start, end)) : 0.66;
  }
  return isIntegerArray(bytes, start, end) ? INTEGER_ARRAY : least;
}

/** How unlikely it is, in bits, that this many random varints would all be as short as these. */
function varintSurprise(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  let longest = 1;
  for (let offset = start, size = 1; offset < end; offset++, size++) {
    if (bytes[offset] > 0x7f) continue;
    count++;
    if (size > longest) longest = size;
    size = 0;
  }
  return -count * Math.log2(1 - 2 ** -longest);
}

/** Small integers of 4 or 8 bytes each, as in a raw tensor. As varints, [1, 2] would be [1, 0, 0, 0, 2, 0, 0, 0]. */
function isIntegerArray(bytes: Uint8Array, start: number, end: number): boolean {
  if ((end - start) % 4 !== 0) return false;
  let hasValue = false;
  for (let offset = start; offset < end; offset += 4) {
    const sign = bytes[offset + 3];
    if ((sign !== 0 && sign !== 0xff) || bytes[offset + 2] !== sign) return false;
    hasValue ||= bytes[offset] + bytes[offset + 1] > 0;
  }
  return hasValue;
}

/** A bit for each value of a byte. It is reused, as a new `Set` for each payload is slow. */
const seenBytes = /* @__PURE__ */ new Int32Array(8);

/** In 64 random bytes or fewer, hardly any value comes twice, and about half have their top bit set. */
function looksRandom(bytes: Uint8Array, start: number, end: number): boolean {
  const size = end - start;
  let high = 0;
  for (let offset = start; offset < end; offset++) high += bytes[offset] >> 7;
  if (high / size <= 0.2 || high / size >= 0.8) return false;
  seenBytes.fill(0);
  let repeats = 0;
  for (let offset = start; offset < end; offset++) {
    const byte = bytes[offset];
    repeats += (seenBytes[byte >> 5] >>> (byte & 31)) & 1;
    seenBytes[byte >> 5] |= 1 << (byte & 31);
  }
  return repeats <= size * 0.25;
}

function scoreVarints(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[end - 1] > 0x7f) return 0;
  let isTidy = true;
  // How many bytes of the current varint came before this one.
  let before = 0;
  for (let offset = start; offset < end; offset++) {
    const byte = bytes[offset];
    if (before === 9 && byte > 1) return 0;
    // A varint that ends with a zero byte is padded.
    if (byte === 0 && before > 0) isTidy = false;
    before = (before + 1) * (byte >> 7);
  }
  return isTidy ? TIDY_VARINTS : 0.1;
}
