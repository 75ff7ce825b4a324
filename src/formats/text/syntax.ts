// The parts of text format that can be read without knowing the type: names, brackets and separators.

import { floatOf, integerOf, isName, isQuoted, readName, readStrings, WORD } from "../../syntax/literals.ts";
import { Tokens } from "../../syntax/tokens.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { SchemaError, tooDeep } from "../error.ts";

export function textTokens(text: string, maxDepth = MAX_DEPTH): Tokens {
  return new Tokens(text, {
    blank: /[ \t\n\r\v\f]+|#[^\n]*/y,
    word: WORD,
    quotes: "\"'",
    noSurrogates: true,
    refuse: (problem, place, isTooDeep) =>
      isTooDeep ? tooDeep(maxDepth, place) : new SchemaError("invalid-text", problem, place),
  });
}

/** Reads the `{` or `<` that opens a message, and returns the token that will close it. */
export function openMessage(tokens: Tokens, depth: number, maxDepth: number): string {
  if (tokens.token !== "{" && tokens.token !== "<") throw tokens.expected("{");
  tokens.checkDepth(depth, maxDepth);
  return tokens.next() === "{" ? "}" : ">";
}

/** Reads a plain name, or an extension's name or a type URL in its brackets. */
export function readFieldName(tokens: Tokens, closer: string): string {
  if (/^\d+$/.test(tokens.token)) throw tokens.error("text format names its fields; a number cannot be read as one");
  if (!tokens.take("[")) return readName(tokens, `a field name${closer && ` or ${closer}`}`);
  let name = "";
  while (!tokens.take("]")) {
    if (!/^[\w.~!$&()*+,;=%/-]+$/.test(tokens.token)) throw tokens.expected("]");
    name += tokens.next();
  }
  return `[${name}]`;
}

/** Calls `readItem` for one value, or for each value of a list in brackets. */
export function readItems(tokens: Tokens, readItem: () => void): void {
  if (!tokens.take("[")) readItem();
  else if (!tokens.take("]")) {
    do readItem();
    while (tokens.take(","));
    if (!tokens.take("]")) throw tokens.expected(", or ]");
  }
}

export function endField(tokens: Tokens): void {
  if (!tokens.take(",")) tokens.take(";");
}

/** Skips the value or the list that follows a field's name. */
export function skipField(tokens: Tokens, depth: number, maxDepth = MAX_DEPTH): void {
  const mayBeScalar = tokens.take(":");
  readItems(tokens, () => {
    if (mayBeScalar && tokens.token !== "{" && tokens.token !== "<") skipScalar(tokens);
    else skipMessage(tokens, depth, maxDepth);
  });
}

export function skipMessage(tokens: Tokens, depth: number, maxDepth = MAX_DEPTH): void {
  const closer = openMessage(tokens, depth, maxDepth);
  while (!tokens.take(closer)) {
    readFieldName(tokens, closer);
    skipField(tokens, depth + 1, maxDepth);
    endField(tokens);
  }
}

function skipScalar(tokens: Tokens): void {
  if (isQuoted(tokens.token)) return void readStrings(tokens);
  tokens.take("-");
  const { token } = tokens;
  if (!isName(token) && (integerOf(token) ?? floatOf(token)) === undefined) throw tokens.expected("a value");
  tokens.next();
}
