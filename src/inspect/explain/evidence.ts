// How well a LEN payload fits each reading, from 0 (impossible) to 1. Only the order of the scores has a meaning.

import { sharedBits } from "../../wire/numbers.ts";
import { scanField } from "../../wire/scan.ts";
import { LEN, SGROUP } from "../../wire/tag.ts";
import { paddingOf, varintEnd } from "../../wire/varint.ts";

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

/** A score for each of `PAYLOAD_READINGS`. */
export function scorePayload(bytes: Uint8Array, start: number, end: number): number[] {
  if (start === end) return [0.3, 0.25, 0.2, 0.1, 0.05, 0.05];
  const text = scoreText(bytes, start, end);
  return [
    text,
    scoreMessage(bytes, start, end, text === CLEAN_TEXT),
    scoreBytes(bytes, start, end),
    scoreVarints(bytes, start, end),
    scoreFloats(bytes, start, end, 8),
    scoreFloats(bytes, start, end, 4),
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
    const size = byte < 0x80 ? 1 : sequenceSize(bytes, offset, end);
    if (size === 0) return 0;
    const isSpace = byte === 9 || byte === 10 || byte === 13;
    if ((byte < 0x20 && !isSpace) || byte === 0x7f || (byte === 0xc2 && bytes[offset + 1] < 0xa0)) controls++;
    offset += size;
  }
  return controls === 0 ? CLEAN_TEXT : controls * 8 < end - start ? 0.48 : 0.1;
}

/** The size of the UTF-8 sequence at `offset`, or 0 if it is cut, too long a form, a surrogate or past U+10FFFF. */
function sequenceSize(bytes: Uint8Array, offset: number, end: number): number {
  const lead = bytes[offset];
  const size = lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  if (offset + size > end) return 0;
  for (let index = 1; index < size; index++) if ((bytes[offset + index] & 0xc0) !== 0x80) return 0;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  return bytes[offset + 1] >= lowest && bytes[offset + 1] <= highest ? size : 0;
}

/** Encoders write small field numbers, in order, unpadded and each with one wire type. Chance does not. */
function scoreMessage(bytes: Uint8Array, start: number, end: number, isText: boolean): number {
  let oddities = 0;
  let count = 0;
  let previous = { number: 0, wireType: 0 };
  for (let offset = start; offset < end; count++) {
    const span = scanField(bytes, offset, end);
    if (!span) return 0;
    const lastVarintEnd = span.wireType === 0 ? span.end : span.valueStart;
    if (paddingOf(bytes, offset, span.tagEnd) + paddingOf(bytes, span.tagEnd, lastVarintEnd) > 0) oddities += 1;
    if (span.number === previous.number && span.wireType !== previous.wireType) oddities += 0.7;
    if (span.number < previous.number) oddities += 0.3;
    if (span.number > 100) oddities += span.number > 100_000 ? 0.7 : 0.25;
    if (span.wireType === SGROUP || (span.wireType !== LEN && isText)) oddities += 0.2;
    previous = span;
    offset = span.end;
  }
  const tidiness = Math.max(0.05, 1 - oddities / Math.sqrt(count));
  // Letters are valid tags, so about one short word in 25 is a valid message as well.
  return tidiness * (isText && bytes[start] !== NEWLINE ? 0.55 : isText ? 0.9 : 0.75);
}

function scoreBytes(bytes: Uint8Array, start: number, end: number): number {
  const size = end - start;
  if (size >= 16 && looksRandom(bytes.subarray(start, Math.min(end, start + 64)))) return 0.66;
  // The sizes of keys, hashes and signatures.
  return size === 32 || size === 64 ? 0.5 : 0.3;
}

/** In 64 random bytes or fewer, hardly any value comes twice, and about half have their top bit set. */
function looksRandom(sample: Uint8Array): boolean {
  const high = sample.reduce((count, byte) => count + (byte >> 7), 0) / sample.length;
  return high > 0.2 && high < 0.8 && new Set(sample).size >= sample.length * 0.75;
}

function scoreVarints(bytes: Uint8Array, start: number, end: number): number {
  let isTidy = true;
  for (let offset = start; offset < end; ) {
    const next = varintEnd(bytes, offset, end);
    if (next < 0) return 0;
    isTidy &&= paddingOf(bytes, offset, next) === 0;
    offset = next;
  }
  return isTidy ? 0.45 : 0.1;
}

function scoreFloats(bytes: Uint8Array, start: number, end: number, width: 4 | 8): number {
  if ((end - start) % width !== 0) return 0;
  let everyday = 0;
  for (let offset = start; offset < end; offset += width) {
    for (let index = 0; index < width; index++) sharedBits.setUint8(index, bytes[offset + index]);
    const value = width === 8 ? sharedBits.getFloat64(0, true) : sharedBits.getFloat32(0, true);
    if (isEverydayFloat(value)) everyday++;
    else if (value !== 0) return 0.05;
  }
  // One float in four is an everyday one by chance, so it takes a few to convince.
  if (everyday * width < 12) return everyday > 1 ? 0.4 : 0.2;
  return width === 8 ? 0.68 : 0.67;
}
