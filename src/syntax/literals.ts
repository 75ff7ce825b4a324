// Names, numbers and strings, which `.proto` files and text format write alike.

import { finishOutput, type Output, takeBuffer } from "../bytes/output.ts";
import type { Bytes } from "../bytes/view.ts";
import { writeUnescaped } from "./escapes.ts";
import type { Tokens } from "./tokens.ts";

/** A number includes the letters after it, so that "10bar" is one invalid token. A sign is a token of its own. */
export const WORD = /\.?\d[\w.]*(?:(?<=[eE])[+-][\w.]*)?|\w+|\/\*/y;
const INTEGER = /^(?:0|[1-9]\d*|0x[\da-f]+|0([0-7]+))$/i;
const FLOAT = /^((?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)f?$/i;

export function isName(token: string): boolean {
  return /^[A-Za-z_]\w*$/.test(token);
}

/** Whether the text is a name such as "Order", "shop.Order" or ".shop.Order". */
export function isTypeName(text: string): boolean {
  return text.replace(/^\./, "").split(".").every(isName);
}

export function isQuoted(token: string): boolean {
  return token[0] === '"' || token[0] === "'";
}

export function readName(tokens: Tokens, what = "a name"): string {
  if (!isName(tokens.token)) throw tokens.expected(what);
  return tokens.next();
}

export function readDottedName(tokens: Tokens, what: string): string {
  let name = readName(tokens, what);
  while (tokens.take(".")) name += `.${readName(tokens)}`;
  return name;
}

/** Parses a decimal, hex or octal integer. Returns undefined for any other token, and for over 100 characters. */
export function integerOf(token: string): bigint | undefined {
  // The length is limited because parsing a BigInt takes more than linear time.
  const match = token.length <= 100 ? INTEGER.exec(token) : null;
  return match ? BigInt(match[1] ? `0o${match[1]}` : token) : undefined;
}

export function floatOf(token: string): number | undefined {
  if (/^inf(inity)?$/i.test(token)) return Number.POSITIVE_INFINITY;
  if (/^nan$/i.test(token)) return Number.NaN;
  const match = FLOAT.exec(token);
  return match ? Number(match[1]) : undefined;
}

export function readInteger(tokens: Tokens, min: bigint | number, max: bigint | number, what = "an integer"): bigint {
  const { start } = tokens;
  const negative = min < 0 && tokens.take("-");
  const size = integerOf(tokens.token);
  const expected = (): string => `${what} from ${min} to ${max}`;
  if (size === undefined) throw tokens.expected(expected());
  const value = negative ? -size : size;
  if (value < min || value > max) throw tokens.error(`expected ${expected()}, found ${value}`, start);
  tokens.next();
  return value;
}

/** Reads a string, and joins any strings that directly follow it. */
export function readStrings(tokens: Tokens): Bytes {
  if (!isQuoted(tokens.token)) throw tokens.expected("a quoted string");
  const output = { buffer: takeBuffer(), length: 0 };
  writeStrings(output, tokens);
  return finishOutput(output);
}

export function writeStrings(output: Output, tokens: Tokens): void {
  while (isQuoted(tokens.token)) {
    // Otherwise a missing quote would swallow the text up to the next one.
    if (tokens.token.includes("\n")) throw tokens.error("this string is not closed on its line");
    writeString(output, tokens);
  }
}

export function writeString(output: Output, tokens: Tokens): void {
  const refuse = (problem: string, index: number): Error => tokens.error(problem, tokens.start + 1 + index);
  writeUnescaped(output, tokens.token.slice(1, -1), refuse, tokens.syntax.noSurrogates);
  tokens.next();
}
