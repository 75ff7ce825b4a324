// Bytes written as digits: hex, arrays and base64.
import { fromBase64 } from "../../bytes/base64.ts";
import { fromHex } from "../../bytes/hex.ts";
import { type Bytes, concatBytes } from "../../bytes/view.ts";
import { printable } from "../../support/printable.ts";
import { textError } from "../error.ts";

/** Hex in either case, with white space, colons, commas, dashes or `0x` between the bytes. */
export function readHex(text: string): Bytes {
  const digits = text.replace(/\b0x(?=[\da-f])|[:,]|(?<=\b[\da-f]{2})-(?=[\da-f]{2}\b)/gi, (gap) =>
    " ".repeat(gap.length),
  );
  refuseMatch(text, digits.search(/[^\da-f\s]/i), "a hex digit");
  const bytes = new Uint8Array(text.length);
  let length = 0;
  // A line may break inside a byte, as after `fold`; a space may not.
  for (const { 0: word, index } of digits.matchAll(/[\da-f][\da-f\n]*/gi)) {
    const run = word.replaceAll("\n", "");
    const short = run.length === 1 && /x/i.test(text.charAt(index - 1));
    if (run.length % 2 === 1 && !short) throw textError(text, index, "the number of hex digits is odd");
    if (run.length <= 2) bytes[length] = Number.parseInt(run, 16);
    else bytes.set(fromHex(run), length);
    length += Math.ceil(run.length / 2);
  }
  return bytes.slice(0, length);
}

/** What JavaScript, Node, Go and C put before an array's bracket. */
export const ARRAY_START = /^\s*(?:(?:Uint8Array\(\d+\) ?|\[\]byte)?[[{])/;

/** `[8, 150]`, `[0x08 0x96]`, Java's signed `[8, -106]`, or the same without brackets. */
export function readArray(text: string): Bytes {
  const start = ARRAY_START.exec(text)?.[0].length ?? 0;
  let end = text.trimEnd().length;
  if (start > 0) {
    if (text[end - 1] === ";") end--;
    const closer = text[start - 1] === "[" ? "]" : "}";
    if (text[--end] !== closer) throw textError(text, end + 1, `expected "${closer}"; the array may be cut short`);
  }
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (const { 0: word, index } of text.slice(start, end).matchAll(/,\s*,|[^\s,]+/g)) {
    // A leading zero is refused: it may mean octal, or hex without its 0x.
    const value = /^(0|-?[1-9]\d*|0x[\da-f]+)$/i.test(word) ? Number(word) : Number.NaN;
    if (!(value >= -128 && value <= 255)) throw mismatch(text, start + index, "a byte such as 42 or 0x2a", word);
    bytes[length++] = value;
  }
  return bytes.slice(0, length);
}

/** Either alphabet, over any lines. Padding may come in mid-stream, as gRPC-Web text encodes each frame by itself. */
export function readBase64(text: string): Bytes {
  refuseMatch(text, text.search(/[^\w+/=\s-]/), "a base64 digit");
  const pieces = text.replace(/\s+/g, "").split(/(?<==)(?!=)/);
  return concatBytes(pieces.map((piece) => fromBase64(piece)));
}

function refuseMatch(text: string, index: number, expected: string): void {
  if (index >= 0) throw mismatch(text, index, expected, text[index]);
}

function mismatch(text: string, index: number, expected: string, found: string): Error {
  return textError(text, index, `expected ${expected}, found "${printable(found.slice(0, 20))}"`);
}
