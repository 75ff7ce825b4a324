// The tokenizer of `.proto` files, text format and the notations, which differ only in their `Syntax`.

import { describe } from "../support/describe.ts";
import { checkStack } from "../support/stack.ts";
import { type Place, placeOf } from "./place.ts";

export interface Syntax {
  /** Sticky. Matches one run of white space or one comment. */
  blank: RegExp;
  /** Sticky. Matches the tokens that are longer than a character and are not quoted. */
  word: RegExp;
  quotes: string;
  /** Refuse a character that is escaped as two surrogates, as the specification of text format does. */
  noSurrogates?: boolean;
  refuse(problem: string, place: Place | undefined, tooDeep: boolean): Error;
}

/** Walks a text one token at a time, past a byte-order mark, white space and comments. */
export class Tokens {
  /** Empty at the end of the text. A string comes with its quotes. */
  token = "";
  start = 0;
  private end = 0;

  constructor(
    readonly text: string,
    readonly syntax: Syntax,
  ) {
    if (typeof text !== "string") throw syntax.refuse(`expected text, found ${describe(text)}`, undefined, false);
    this.rewind(text[0] === "\ufeff" ? 1 : 0);
  }

  /** Returns the current token, and moves to the next. */
  next(): string {
    const { text, token, syntax } = this;
    this.start = this.end;
    for (let end = this.matchEnd(syntax.blank); end > 0; end = this.matchEnd(syntax.blank)) this.start = end;
    if (this.start === text.length) this.end = this.start;
    else if (syntax.quotes.includes(text[this.start])) this.end = this.quoteEnd();
    else this.end = this.matchEnd(syntax.word) || this.start + 1;
    this.token = text.slice(this.start, this.end);
    return token;
  }

  rewind(start: number): void {
    this.end = start;
    this.next();
  }

  /** The token after this one. */
  peek(): string {
    const { start } = this;
    this.next();
    const { token } = this;
    this.rewind(start);
    return token;
  }

  take(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.take(token)) throw this.expected(token);
  }

  error(problem: string, index = this.start): Error {
    return this.syntax.refuse(problem, placeOf(this.text, index), false);
  }

  expected(what: string): Error {
    return this.error(this.token === "/*" ? "this comment is never closed" : mismatch(what, this.token));
  }

  checkDepth(depth: number, limit: number): void {
    checkStack(depth);
    if (depth < limit) return;
    throw this.syntax.refuse(`the nesting is deeper than the limit of ${limit}`, placeOf(this.text, this.start), true);
  }

  private matchEnd(pattern: RegExp): number {
    pattern.lastIndex = this.start;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }

  // A loop, because a regular expression runs out of stack on a long string.
  private quoteEnd(): number {
    const { text, start } = this;
    for (let index = start + 1; index < text.length; index += text[index] === "\\" ? 2 : 1) {
      if (text[index] === text[start]) return index + 1;
    }
    throw this.error(`this ${text[start]} is never closed`);
  }
}

/** Says what was expected in place of a token. */
export function mismatch(what: string, token: string): string {
  // The content of a string is never shown, as it may be a secret.
  if (/^["']./s.test(token)) return `expected ${what}, found a string`;
  // Text pasted from a web page often has an invisible character, such as a no-break space.
  if (/^[\s\p{Cf}]$/u.test(token)) {
    const code = token.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return `expected ${what}, found the invisible character U+${code}`;
  }
  const found = token.length > 40 ? `${token.slice(0, 40)}...` : token;
  return `expected ${what}, found ${found || "the end of the text"}`;
}
