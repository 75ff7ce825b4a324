// How well a LEN payload fits each reading, from 0 (impossible) to 1. Only the order of the scores has a meaning.

import { Kind } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import { scanField } from "../../wire/scan.ts";
import { LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import { paddingOf } from "../../wire/varint.ts";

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
  return [
    text,
    scoreMessage(bytes, start, end, text === CLEAN_TEXT),
    scoreBytes(bytes, start, end),
    scoreVarints(bytes, start, end),
    scoreFloats(bytes, start, end, Kind.Double),
    scoreFloats(bytes, start, end, Kind.Float),
  ];
}

/** People do not write floats outside this range, while most random bits and small integers land there. */
export function isEverydayFloat(value: number): boolean {
  return Math.abs(value) > 1e-9 && Math.abs(value) < 1e13;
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

/** The size of the UTF-8 sequence at `offset`, or 0 if it is cut, too long a form, a surrogate or past U+10FFFF. */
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

/** Encoders write small field numbers, in order, unpadded and each with one wire type. Chance does not. */
function scoreMessage(bytes: Uint8Array, start: number, end: number, isText: boolean): number {
  let oddities = 0;
  let count = 0;
  let lastNumber = 0;
  let lastWireType = 0;
  for (let offset = start; offset < end; count++) {
    const span = scanField(bytes, offset, end);
    if (!span) return 0;
    const lastVarintEnd = span.wireType === VARINT ? span.end : span.valueStart;
    if (paddingOf(bytes, offset, span.tagEnd) + paddingOf(bytes, span.tagEnd, lastVarintEnd) > 0) oddities += 1;
    if (span.number === lastNumber && span.wireType !== lastWireType) oddities += 0.7;
    if (span.number < lastNumber) oddities += 0.3;
    if (span.number > 100) oddities += span.number > 100_000 ? 0.7 : 0.25;
    if (span.wireType === SGROUP || (span.wireType !== LEN && isText)) oddities += 0.2;
    lastNumber = span.number;
    lastWireType = span.wireType;
    offset = span.end;
  }
  const tidiness = Math.max(0.05, 1 - oddities / Math.sqrt(count));
  // Letters are valid tags, so about one short word in 25 is a valid message as well.
  if (isText) return tidiness * (bytes[start] === NEWLINE ? 0.9 : 0.55);
  return tidiness * 0.75;
}

function scoreBytes(bytes: Uint8Array, start: number, end: number): number {
  const size = end - start;
  if (size >= 16 && looksRandom(bytes, start, Math.min(end, start + 64))) return 0.66;
  // The sizes of keys, hashes and signatures.
  return size === 32 || size === 64 ? 0.5 : 0.3;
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
  return isTidy ? 0.45 : 0.1;
}

function scoreFloats(bytes: Uint8Array, start: number, end: number, kind: Kind.Float | Kind.Double): number {
  const width = kind === Kind.Double ? 8 : 4;
  if ((end - start) % width !== 0) return 0;
  let everyday = 0;
  const input = { source: bytes, offset: start, end };
  while (input.offset < end) {
    const value = readScalar(input, kind) as number;
    if (isEverydayFloat(value)) everyday++;
    else if (value !== 0) return 0.05;
  }
  // One float in four is an everyday one by chance, so it takes a few to convince.
  if (everyday * width < 12) return everyday > 1 ? 0.4 : 0.2;
  return width === 8 ? 0.68 : 0.67;
}
