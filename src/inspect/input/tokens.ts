// The notations in which a token stands for bytes.
import { fromBase64 } from "../../bytes/base64.ts";
import { fromHex } from "../../bytes/hex.ts";
import { type Bytes, concatBytes } from "../../bytes/view.ts";
import { printable } from "../../support/printable.ts";
import { textError } from "../error.ts";

export interface Notation {
  form: "hex" | "decimal";
  name: string;
  read: (digits: string) => Uint8Array;
}

export const HEX: Notation = { form: "hex", name: "plain hex (--in hex)", read: readHex };
export const DECIMAL: Notation = { form: "decimal", name: "decimal (--in decimal)", read: readArray };
export const BITS = inBase("decimal", "bits (--in decimal)", 2);
export const OCTAL = inBase("decimal", "octal", 8);
/** A byte may lack its leading zero, or have the ffffff of a signed char. */
export const SHORT_HEX = inBase("hex", "a byte of hex in each number (--in hex)", 16);
export const OCTAL_WORDS = inBase("decimal", "octal words", 8, (word) => [word, word >> 8]);
export const WORDS: Notation = {
  form: "hex",
  name: "little-endian words",
  read: (digits) => concatBytes(tokensOf(digits).map((token) => readHex(token).reverse())),
};

function inBase(form: Notation["form"], name: string, radix: number, split = (byte: number) => [byte]): Notation {
  const bytesOf = (token: string): number[] => split(Number.parseInt(token.slice(-8), radix));
  return { form, name, read: (digits) => Uint8Array.from(tokensOf(digits).flatMap(bytesOf)) };
}

export function tokensOf(digits: string): string[] {
  return digits.match(/[^\s,]+/g) ?? [];
}

/** What is explained becomes spaces, so that an error in the rest keeps its line and column. */
export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));
}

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

/** The inside of `[8, 150]`, `[0x08 0x96]` or Java's signed `[8, -106]`. */
export function readArray(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (const { 0: word, index } of text.matchAll(/,\s*,|[^\s,]+/g)) {
    // A leading zero is refused: it may mean octal, or hex without its 0x.
    const value = /^(0|-?[1-9]\d*|0x[\da-f]+)$/i.test(word) ? Number(word) : Number.NaN;
    if (!(value >= -128 && value <= 255)) throw mismatch(text, index, "a byte such as 42 or 0x2a", word);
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
