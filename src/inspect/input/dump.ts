import { type Bytes, concatBytes } from "../../bytes/view.ts";
import { textError } from "../error.ts";
import { readHex } from "./digits.ts";
import { type Budget, tooLarge } from "./gzip.ts";

/** An offset as `xxd` or `hexdump -C` begins a line. */
export const DUMP_START = /^\s*(?:[\da-f]{7,16}: [\da-f]{2}|[\da-f]{8} {2}[\da-f]{2} )/i;

/** Reads `xxd` or `hexdump -C`. A `*` repeats the line before it up to the next offset. */
export function readDump(text: string, budget: Budget): Bytes {
  const rows: Uint8Array[] = [];
  let next: number | undefined;
  let star = -1;
  for (const { 0: line, index } of text.matchAll(/\S[^\n]*/g)) {
    if (line.trimEnd() === "*") {
      star = index;
      continue;
    }
    const match = /^([\da-f]{7,16})(:|\s|$)(.*)/i.exec(line);
    if (!match) throw textError(text, index, "expected a line of xxd or hexdump -C");
    const offset = Number.parseInt(match[1], 16);
    const gap = offset - (next ?? offset);
    const last = rows.at(-1);
    if (star >= 0 && last && gap > 0 && gap % last.length === 0) rows.push(repeat(last, gap, budget));
    else if (gap !== 0 || star >= 0)
      throw textError(text, index, "this offset does not follow from the lines before it");
    const [digits] = match[3].trimStart().split(match[2] === ":" ? "  " : "|", 1);
    const row = readHex(digits);
    if (isLittleEndian(line, row))
      throw textError(text, index, "the bytes and their text disagree; run xxd without -e");
    rows.push(row);
    next = offset + row.length;
    star = -1;
  }
  if (star >= 0) throw textError(text, star, 'expected an offset after "*"; the dump may be cut short');
  return concatBytes(rows);
}

/** `xxd -e` reverses each group of four bytes, and only its text column tells it from `xxd -g 4`. */
function isLittleEndian(line: string, row: Uint8Array): boolean {
  if (!/^\w+: +[\da-f]{8} /i.test(line)) return false;
  const shown = String.fromCharCode(...row.subarray(0, 4)).replace(/[^ -~]/g, ".");
  const column = line.replace(/^\w+:( +[\da-f]{2,8}(?= ))+/i, "");
  return !column.includes(shown.trimEnd()) && column.includes([...shown].reverse().join("").trimEnd());
}

function repeat(row: Uint8Array, size: number, budget: Budget): Bytes {
  budget.used += size;
  if (budget.used > budget.maxBytes) throw tooLarge(budget);
  const bytes = new Uint8Array(size);
  bytes.set(row);
  for (let filled = row.length; filled < size; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}
