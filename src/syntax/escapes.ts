// The escapes of C, which text format and `.proto` files use in strings.

import { type ByteTable, byteTableOf, writeByTable } from "../bytes/fast/byte-table.ts";
import { type Output, reserve } from "../bytes/output.ts";
import { TextBuffer } from "../bytes/text-buffer.ts";
import { putUtf8 } from "../bytes/utf8.ts";

const ESCAPE = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|u([dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w)|(u\w{4}|U\w{8})|(.?))/sy;
const LETTERS = "abfnrtv\\'\"?";
const LETTER_BYTES = "\x07\b\f\n\r\t\v\\'\"?";

/** Escapes a byte as protoc does. */
function escapeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  const letter = "nrt\"'\\"["\n\r\t\"'\\".indexOf(character)];
  if (letter) return `\\${letter}`;
  return byte >= 32 && byte < 127 ? character : `\\${byte.toString(8).padStart(3, "0")}`;
}

/** Made on first use, as most programs that import this file print no bytes. */
let escapeTable: ByteTable | undefined;

export function escapeBytes(bytes: Uint8Array): string {
  const text = new TextBuffer();
  writeEscaped(text, bytes, 0, bytes.length);
  return text.takeText();
}

export function writeEscaped(text: TextBuffer, bytes: Uint8Array, start: number, end: number): void {
  escapeTable ??= byteTableOf(escapeByte);
  writeByTable(text, escapeTable, bytes, start, end);
}

/** `refuse` makes the error for the escape at an index, as only the caller knows where the string lies. */
export function writeUnescaped(
  output: Output,
  text: string,
  refuse: (problem: string, index: number) => Error,
  noSurrogates = false,
): void {
  for (let index = 0; index < text.length; index = ESCAPE.lastIndex) {
    const slash = text.indexOf("\\", index);
    if (slash !== index) writeText(output, text.slice(index, slash < 0 ? undefined : slash));
    if (slash < 0) return;
    ESCAPE.lastIndex = slash;
    const [whole, octal, hex, pair, point, letter] = ESCAPE.exec(text) as RegExpExecArray;
    if (pair && noSurrogates) {
      throw refuse(`${whole} is a surrogate pair; write the character itself, or \\U and eight digits`, slash);
    }
    if (pair || point) {
      const character = characterOf(pair ? pair.split("\\u") : [point.slice(1)]);
      if (!character) throw refuse(`${whole} is not a Unicode character`, slash);
      writeText(output, character);
      continue;
    }
    let byte = letter ? LETTER_BYTES.charCodeAt(LETTERS.indexOf(letter)) : Number.NaN;
    if (octal) byte = Number.parseInt(octal, 8);
    else if (hex) byte = Number.parseInt(hex, 16);
    if (byte > 255) throw refuse(`${whole} is more than a byte holds, which is \\377`, slash);
    if (Number.isNaN(byte)) throw refuse(`expected an escape such as \\n, \\x0a or \\012, found ${whole}`, slash);
    reserve(output, 1)[output.length++] = byte;
  }
}

function characterOf(hexes: string[]): string | undefined {
  const points = hexes.map((hex) => Number(`0x${hex}`));
  if (!points.every((point) => point <= 0x10ffff)) return undefined;
  const character = String.fromCodePoint(...points);
  return /\p{Cs}/u.test(character) ? undefined : character;
}

function writeText(output: Output, text: string): void {
  // Node 20 writes nothing into 2 GiB or more, so the room has an end.
  const room = reserve(output, text.length * 3).subarray(output.length, output.length + text.length * 3);
  output.length += putUtf8(text, room);
}
