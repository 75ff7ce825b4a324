// A dump has an offset at the start of each line, then groups of digits, and often the same bytes as text.

import { type Bytes, concatBytes } from "../../bytes/view.ts";
import { InspectError, textError } from "../error.ts";
import { type Budget, spend } from "./budget.ts";
import { asColumn, checkByteOrder, type GroupedRow } from "./byte-order.ts";
import { readHex } from "./digits.ts";
import { blank } from "./literals.ts";

/** Starts that plain hex does not have: an offset with a colon, one that is set apart, or one of seven digits. */
const DUMP_STARTS = [
  /^(?:[\da-f]{7,16}|0x[\da-f]{4,16}|00[\da-f]{1,3}0):[ \t]+[\da-f]{2}/i,
  /^[\da-f]{8} {2}[\da-f]{2} /i,
  /^00[\da-f]{1,13}0(?: {2,}|\t| - )[\da-f]{2}(?:\s|$)/i,
  /^0{7} +\S/,
];

export function isDump(text: string): boolean {
  const start = text.trimStart();
  return DUMP_STARTS.some((pattern) => pattern.test(start)) || isOdWithHexOffsets(start);
}

/** `od -A x` has offsets of six digits, and ends with one on a line of its own. Groups of six may be plain hex. */
function isOdWithHexOffsets(text: string): boolean {
  return /^0{6} (?![\da-f]{6}\s)/i.test(text) && /\n0[\da-f]{5}$/i.test(text.trimEnd().slice(-7));
}

/** With one space after it, only the next line tells an offset from bytes that are zero. */
export function mayBeDump(text: string): boolean {
  return /^(0{4,8}) [\da-f]{2}.*\n(?:\*|(?!\1)00[\da-f]{2,6}(?:\s|$))/i.test(text.trimStart());
}

interface Row {
  index: number;
  offset: string;
  bytes: Uint8Array;
  /** A `*` stands before this row, and repeats the row before it up to this offset. */
  followsStar: boolean;
  /** The row is of 16-bit words, so its last byte may be padding. */
  hasWords: boolean;
}

export function readDump(text: string, budget: Budget): Bytes {
  const rows = readRows(text);
  const sizes = findSizes(text, rows);
  return concatBytes(rows.map(({ bytes }, at) => resize(bytes, sizes[at], budget)));
}

function readRows(text: string): Row[] {
  const rows: Row[] = [];
  const groupedRows: GroupedRow[] = [];
  const hasHexOdOffsets = isOdWithHexOffsets(text.trimStart());
  let star = -1;
  for (const { 0: line, index } of text.matchAll(/\S[^\n]*/g)) {
    if (line.trimEnd() === "*" && rows.length > 0) {
      star = index;
      continue;
    }
    const match = /^(?:0x)?([\da-f]{4,16})(:| -(?!\d{3})|(?=\s)|$)/i.exec(line);
    if (!match) throw textError(text, index, "expected a line of a dump, which begins with an offset");
    const [head, offset, mark] = match;
    const rest = line.slice(head.length).trimEnd();
    const startsLikeOd = /^ \S/.test(rest) || (hasHexOdOffsets && /^ +(\S{3}|\d\d {2}\d\d\b)/.test(rest));
    const isOd = !mark && (offset.length === 7 || (offset.length === 6 && startsLikeOd));
    const words = isOd ? readWords(rest) : undefined;
    if (isOd && !words && !/^( \S\S(?!\S)|$)/.test(rest)) {
      throw textError(text, index, "expected bytes in hex, or 16-bit words; run od with -t x1, or hexdump with -C");
    }
    let bytes = words ?? readBits(rest);
    if (!bytes) {
      const digits = digitsOf(rest);
      bytes = readHexAt(text, index + head.length, digits);
      if (mark === ":" && bytes.length > 0) {
        groupedRows.push({ index, bytes, digits, column: rest.slice(digits.length) });
      }
    }
    rows.push({ index, offset, bytes, followsStar: star >= 0, hasWords: words !== undefined });
    star = -1;
  }
  if (star >= 0) throw textError(text, star, 'expected an offset after "*"; the dump may be cut short');
  checkByteOrder(text, groupedRows);
  return rows;
}

/** Without flags, `hexdump` prints little-endian words in hex, and `od` prints them in octal. */
function readWords(line: string): Bytes | undefined {
  // A lone decimal number from `od -d`, `-s` or `-i` differs from a word in hex only by its padding.
  if (/^( {2,3}| {8,})\d{4}$/.test(line)) return undefined;
  const words = line.trim().split(/ {4}| /);
  const isOctal = words.every((word) => /^[01][0-7]{5}$/.test(word));
  if (!isOctal && !words.every((word) => /^[\da-f]{4}$/i.test(word))) return undefined;
  const values = words.map((word) => Number.parseInt(word, isOctal ? 8 : 16));
  return Uint8Array.from(values.flatMap((value) => [value & 255, value >> 8]));
}

/** `xxd -b` has a byte in each group of eight digits, and its text column tells it from `xxd -g 4`. */
function readBits(line: string): Bytes | undefined {
  // The column of a row of spaces is blank, so the line may end with the groups.
  const groups = /^(?: [01]{8}){1,32}(?= {2}|$)/.exec(line)?.[0];
  if (!groups) return undefined;
  const bytes = Uint8Array.from(groups.trim().split(" "), (bits) => Number.parseInt(bits, 2));
  return asColumn(bytes).trim() === line.slice(groups.length).trim() ? bytes : undefined;
}

/** A line without its text column. Two spaces begin that column, or only part the two halves of a row. */
function digitsOf(line: string): string {
  let end = line.length;
  for (const { 0: gap, index } of line.matchAll(/(?<=\S)(?: {2,}|\t| ?(?=\|))/g)) {
    const next = index + gap.length;
    const isBetweenBytes =
      gap === "  " && /^\s\S\S {2}[^\s|>]\S( |$)/.test(line.slice(Math.max(index - 3, 0), next + 3));
    if (isBetweenBytes && !isTextOf(line, index)) continue;
    end = index;
    break;
  }
  return line.slice(0, end);
}

const LONGEST_COMPARED_LINE = 1024;

/** Whether the line from `index` on shows the bytes before it as text. */
function isTextOf(line: string, index: number): boolean {
  if (line.length > LONGEST_COMPARED_LINE) return false;
  const bytes = (line.slice(0, index).match(/[\da-f]{2}/gi) ?? []).map((pair) => Number.parseInt(pair, 16));
  return asColumn(bytes).replaceAll(" ", "") === line.slice(index).replaceAll(" ", "");
}

function readHexAt(text: string, index: number, digits: string): Bytes {
  try {
    return readHex(digits);
  } catch {
    // The same fault again, now with its place in the whole text.
    return readHex(blank(text.slice(0, index)) + digits);
  }
}

/** How many bytes each row stands for. Offsets may be in hex, octal or decimal, and the rows tell which. */
function findSizes(text: string, rows: Row[]): number[] {
  const attempts = [16, 8, 10].map((radix) => sizesIn(radix, rows));
  const [sizes, ...others] = attempts.filter((attempt) => attempt.length === rows.length);
  if (!sizes) {
    const { index } = rows[Math.max(...attempts.map((attempt) => attempt.length)) + 1];
    throw textError(text, index, "this offset does not follow from the lines before it");
  }
  // Offsets of seven digits are octal from od, and hex from hexdump. Other tools print hex unless they are told not to.
  if (rows[0]?.offset.length === 7 && others.some((other) => other.some((size, at) => size !== sizes[at]))) {
    throw new InspectError("invalid-text", 'the offsets do not tell how many lines "*" stands for; dump it with -v');
  }
  return sizes;
}

/** Stops before the first row that the next offset does not fit. */
function sizesIn(radix: number, rows: Row[]): number[] {
  const offsetOf = ({ offset }: Row): number =>
    [...offset].every((digit) => Number.parseInt(digit, 16) < radix) ? Number.parseInt(offset, radix) : Number.NaN;
  const sizes: number[] = [];
  for (const [at, row] of rows.entries()) {
    const next = rows.at(at + 1);
    const { length } = row.bytes;
    const size = next ? offsetOf(next) - offsetOf(row) : length;
    const isPadded = row.hasWords && next?.bytes.length === 0 && size === length - 1 && row.bytes[size] === 0;
    const fits = next?.followsStar ? size > length && size % length === 0 : size === length || isPadded;
    if (!fits) break;
    sizes.push(size);
  }
  return sizes;
}

/** Cuts the padding off a row, or repeats the row. */
function resize(row: Uint8Array, size: number, budget: Budget): Uint8Array {
  if (size <= row.length) return row.subarray(0, size);
  spend(budget, size - row.length);
  const bytes = new Uint8Array(size);
  bytes.set(row);
  for (let filled = row.length; filled < size; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}
