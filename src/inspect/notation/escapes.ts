import { utf8Encoder } from "../../bytes/utf8.ts";
import type { Bytes } from "../../bytes/view.ts";
import { finishOutput, type Output, reserve, takeBuffer } from "../../wire/output.ts";
import { textError } from "../error.ts";

const ESCAPE = /\\(?:([0-7]{1,3})|[xX]([\da-fA-F]{1,2})|u([dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w)|(u\w{4}|U\w{8})|(.?))/sy;
const LETTERS = "abfnrtv\\'\"?";
const LETTER_BYTES = "\x07\b\f\n\r\t\v\\'\"?";

/** The bytes that the inside of a C-style string stands for. Characters that are not escaped are UTF-8. */
export function unescapeBytes(text: string): Bytes {
  const output = { buffer: takeBuffer(), length: 0 };
  writeUnescaped(output, text, (problem, index) => textError(text, index, problem));
  return finishOutput(output);
}

/** `refuse` makes the error for the escape at an index, as only the caller knows where the string lies. */
export function writeUnescaped(output: Output, text: string, refuse: (problem: string, index: number) => Error): void {
  for (let index = 0; index < text.length; index = ESCAPE.lastIndex) {
    const slash = text.indexOf("\\", index);
    if (slash !== index) writeText(output, text.slice(index, slash < 0 ? undefined : slash));
    if (slash < 0) return;
    ESCAPE.lastIndex = slash;
    const [whole, octal, hex, pair, point, letter] = ESCAPE.exec(text) as RegExpExecArray;
    if (pair || point) {
      const character = characterOf(pair ? pair.split("\\u") : [point.slice(1)]);
      if (!character) throw refuse(`${whole} is no Unicode character`, slash);
      writeText(output, character);
      continue;
    }
    const named = letter ? LETTER_BYTES.charCodeAt(LETTERS.indexOf(letter)) : Number.NaN;
    const byte = octal ? Number.parseInt(octal, 8) : hex ? Number.parseInt(hex, 16) : named;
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
  output.length += utf8Encoder.encodeInto(text, reserve(output, text.length * 3).subarray(output.length)).written;
}
