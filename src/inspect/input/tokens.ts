// The notations in which a token stands for bytes.
import { fromBase64 } from "../../bytes/base64.ts";
import { fromHex } from "../../bytes/hex.ts";
import { type Bytes, concatBytes } from "../../bytes/view.ts";
import { printable } from "../../support/printable.ts";
import { textError } from "../error.ts";

export interface Notation {
  form: "hex" | "decimal";
  name: string;
  token: RegExp;
  read: (digits: string) => Uint8Array;
}

export const HEX: Notation = {
  form: "hex",
  name: "plain hex (--in hex)",
  token: /^(?:0x[\da-f]|(?:0x)?(?:[\da-f]{2}-?)+)$/i,
  read: readHex,
};
export const WORDS: Notation = {
  ...HEX,
  name: "little-endian words",
  read: (digits) => concatBytes(tokensOf(digits).map((token) => readHex(token).reverse())),
};
export const DECIMAL: Notation = {
  form: "decimal",
  name: "decimal (--in decimal)",
  token: /^(?:0|-?[1-9]\d{0,2})$/,
  read: readArray,
};
export const BITS = inBase(2, "bits (--in decimal)", /^[01]{8}$/);
export const OCTAL = inBase(8, "octal", /^0?[0-3][0-7]{2}$/);
export const OCTAL_WORDS = inBase(8, "octal words", /^[01][0-7]{5}$/, (word) => [word, word >> 8]);
/** A byte may lack its leading zero, or have the ffffff of a signed char. */
export const SHORT_HEX = inBase(
  16,
  "a byte of hex in each number (--in hex)",
  /^(?:0x)?(?:(?:f{6}|f{14})[89a-f]|[\da-f])?[\da-f]$/i,
);
/** The notations in which each token is one byte. */
export const BYTE_NOTATIONS = [SHORT_HEX, DECIMAL, OCTAL, BITS];

function inBase(radix: number, name: string, token: RegExp, split = (byte: number) => [byte]): Notation {
  const bytesOf = (number: string): number[] => split(Number.parseInt(number.slice(-8), radix));
  const read = (digits: string): Uint8Array => Uint8Array.from(tokensOf(digits).flatMap(bytesOf));
  return { form: radix === 16 ? "hex" : "decimal", name, token, read };
}

export function tokensOf(digits: string): string[] {
  return digits.match(/[^\s,]+/g) ?? [];
}

export function fits({ token }: Notation, tokens: string[]): boolean {
  return tokens.length > 0 && tokens.every((found) => token.test(found));
}

/** A colon or a dash separates tokens on a line that has no other separator. Elsewhere it may be part of a time. */
export function withSpaces(digits: string): string {
  return digits.replace(/\S.*/g, (line) => {
    if (/[\s,]|^:|::/.test(line.trimEnd())) return line;
    const spaced = line.replace(line.includes(":") ? /:/g : /(?<=\w)-(?=\w)/g, " ");
    return BYTE_NOTATIONS.some((notation) => fits(notation, tokensOf(spaced))) ? spaced : line;
  });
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
