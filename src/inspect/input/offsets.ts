// An offset is explained only if it advances by the bytes on its line.
import { concatBytes } from "../../bytes/view.ts";
import { InspectError, textError } from "../error.ts";
import { type Budget, spend } from "./budget.ts";

export interface Row {
  /** The tokens of a line, and where they start in the text. */
  digits: string;
  index: number;
  offset?: string;
  lineStart?: number;
  /** A `*` stands before this row, and repeats the row before it up to this offset. */
  followsStar?: boolean;
}

/** Offsets may be in hex, octal or decimal, and the rows tell which. The last byte of `areWords` may be padding. */
export function joinRows(
  text: string,
  rows: Row[],
  parts: Uint8Array[],
  areWords: boolean,
  budget: Budget,
): Uint8Array {
  if (!rows[0].offset) return concatBytes(parts);
  const attempts = [16, 8, 10].map((radix) => sizesIn(radix, rows, parts, areWords));
  const [sizes, ...others] = attempts.filter((attempt) => attempt.length === rows.length);
  if (!sizes) {
    const { lineStart = 0 } = rows[Math.max(...attempts.map((attempt) => attempt.length)) + 1];
    throw textError(text, lineStart, "this offset does not follow from the lines before it");
  }
  // Offsets of seven digits are octal from od, and hex from hexdump. Other tools print hex unless they are told not to.
  if (rows[0].offset.length === 7 && others.some((other) => other.some((size, at) => size !== sizes[at]))) {
    throw new InspectError("invalid-text", 'the offsets do not tell how many lines "*" stands for; dump it with -v');
  }
  return concatBytes(parts.map((bytes, at) => resize(bytes, sizes[at], budget)));
}

/** How many bytes each row stands for. Stops before the first row that the next offset does not fit. */
function sizesIn(radix: number, rows: Row[], parts: Uint8Array[], areWords: boolean): number[] {
  // The last 12 digits of a 64-bit address fit a number exactly.
  const offsetOf = ({ offset = "" }: Row): number =>
    [...offset].every((digit) => Number.parseInt(digit, 16) < radix) ? Number.parseInt(offset.slice(-12), radix) : NaN;
  const sizes: number[] = [];
  for (const [at, bytes] of parts.entries()) {
    const next = rows.at(at + 1);
    const size = next ? offsetOf(next) - offsetOf(rows[at]) : bytes.length;
    const isPadded = areWords && next?.digits === "" && size === bytes.length - 1 && bytes[size] === 0;
    if (next?.followsStar ? size <= bytes.length || size % bytes.length !== 0 : size !== bytes.length && !isPadded) {
      break;
    }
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
