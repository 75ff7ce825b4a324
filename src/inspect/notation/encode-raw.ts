import { finishOutput, type Output, takeBuffer } from "../../bytes/output.ts";
import type { Bytes } from "../../bytes/view.ts";
import { endField, openMessage, readItems } from "../../formats/text/syntax.ts";
import { isQuoted, writeStrings } from "../../syntax/literals.ts";
import type { Tokens } from "../../syntax/tokens.ts";
import { beginLength, endLength } from "../../wire/length.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { I32, I64, isFieldNumber, LEN, MAX_FIELD_NUMBER, VARINT, writeTag } from "../../wire/tag.ts";
import { tokensOf } from "./syntax.ts";
import { finiteFloatOf, floatOf, integerOf, type WireNumber, writeNumber } from "./wire-number.ts";

const WORD = /[\w.+-]+/y;
const FLOAT = /^(-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(f?)$/i;
const NOT_FINITE = /^(-?)(inf|infinity|nan)(f?)$/i;

/**
 * Converts the text that `protoc --decode_raw` prints to bytes. A `0x` number with 8 or 16 digits is fixed-width.
 * @example encodeRaw('1: 20 2: "USDRUB"') // 08 14 12 06 55 53 44 52 55 42
 */
export function encodeRaw(text: string): Bytes {
  const output = { buffer: takeBuffer(), length: 0 };
  writeFields(output, tokensOf(text, WORD, "\"'"), "", 0);
  return finishOutput(output);
}

function writeFields(output: Output, tokens: Tokens, closer: string, depth: number): void {
  while (!tokens.take(closer)) {
    const number = /^\d+$/.test(tokens.token) ? Number(tokens.token) : 0;
    if (!isFieldNumber(number)) {
      throw tokens.expected(`a field number from 1 to ${MAX_FIELD_NUMBER}${closer && ` or ${closer}`}`);
    }
    tokens.next();
    if (!tokens.take(":") && !/^[{<]/.test(tokens.token)) throw tokens.expected(": or { after the field number");
    readItems(tokens, () => writeField(output, tokens, number, depth));
    endField(tokens);
  }
}

function writeField(output: Output, tokens: Tokens, number: number, depth: number): void {
  if (!/^[{<"']/.test(tokens.token)) {
    const value = numberOf(tokens);
    writeTag(output, number, value.wireType);
    writeNumber(output, value);
    tokens.next();
    return;
  }
  writeTag(output, number, LEN);
  const start = beginLength(output);
  if (isQuoted(tokens.token)) writeStrings(output, tokens);
  else writeFields(output, tokens, openMessage(tokens, depth, MAX_DEPTH), depth + 1);
  endLength(output, start);
}

function numberOf(tokens: Tokens): WireNumber {
  const { token } = tokens;
  if (/^-?0\d+$/.test(token)) throw tokens.expected("a number with no leading zero, which could mean octal");
  if (/^-?\d+$/.test(token)) return integerOf(tokens, token, VARINT);
  const digits = /^-?0x([\da-f]+)$/i.exec(token)?.[1].length;
  if (digits === 8 || digits === 16) return integerOf(tokens, token, digits === 8 ? I32 : I64);
  if (digits) return integerOf(tokens, token, VARINT);
  if (token === "true" || token === "false") return { wireType: VARINT, bits: BigInt(token === "true") };
  const float = FLOAT.exec(token);
  if (float) return finiteFloatOf(tokens, Number(float[1]), float[2] ? I32 : I64);
  const word = NOT_FINITE.exec(token);
  if (word) return floatOf(/nan/i.test(word[2]) ? Number.NaN : Number(`${word[1]}Infinity`), word[3] ? I32 : I64);
  throw tokens.expected("a number, a quoted string or {");
}
