// `xxd -e` reverses the bytes of each group, and its output has the same layout as that of `xxd -g`. Only the text
// column, or a last group that is not full, tells the two apart.
import { textError } from "../error.ts";

/** One line of a dump whose digits were read from left to right. */
export interface GroupedRow {
  index: number;
  bytes: Uint8Array;
  /** The line after its offset, up to the first wide gap. */
  digits: string;
  /** The rest of the line, which is usually the text column. */
  column: string;
}

type Order = "forward" | "reversed" | "unknown";

export function asColumn(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : ".")).join("");
}

/** Throws if the dump shows that its groups are reversed. One that shows neither order is read from left to right. */
export function checkByteOrder(text: string, rows: GroupedRow[]): void {
  const width = groupsOf(rows[0]?.digits ?? "")[0].length;
  for (const row of rows) {
    const order = orderOf(row, width);
    if (order === "forward") return;
    if (order === "reversed") {
      throw textError(text, row.index, "the bytes of each group are reversed; run xxd without -e");
    }
  }
}

/** `width` is the number of digits in the dump's first group. */
function orderOf(row: GroupedRow, width: number): Order {
  const { bytes, digits, column } = row;
  const groups = groupsOf(digits);
  if (groups[0].length > 2 && groups.length === 1 && isPaddedOnTheLeft(digits)) return "reversed";
  if (width <= 2) return "forward";
  const forwardText = asColumn(bytes).trim();
  const showsForward = column.includes(forwardText);
  const reversedText = asColumn(reverseGroups(row)).trim();
  if (!showsForward && column.trim() === reversedText) return "reversed";
  // A padded last group stands after a wide gap, so it is at the start of what looks like the text column.
  if (column.trim() !== forwardText && isPaddedOnTheLeft(column.slice(0, width + 1), width)) return "reversed";
  if (showsForward && !column.includes(reversedText)) return "forward";
  const hasShortGroup = groups.some(({ length }) => length !== width) && !isPaddedOnTheLeft(digits);
  // `xxd -e` takes only a power of two as the size of a group.
  return hasShortGroup || !isPowerOfTwo(width) ? "forward" : "unknown";
}

/** Whether this is a space, and then a short group that `xxd -e` has padded on the left to its full `width`. */
function isPaddedOnTheLeft(group: string, width = group.length - 1): boolean {
  return group.length === width + 1 && isPowerOfTwo(width) && /^ (?: {2})+[\da-f]+$/i.test(group);
}

function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

function groupsOf(digits: string): string[] {
  return digits.trim().split(/\s+/);
}

function reverseGroups({ bytes, digits }: GroupedRow): Uint8Array {
  const reversed = bytes.slice();
  let start = 0;
  for (const { length } of groupsOf(digits)) {
    reversed.subarray(start, start + length / 2).reverse();
    start += length / 2;
  }
  return reversed;
}
