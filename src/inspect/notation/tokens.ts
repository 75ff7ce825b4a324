import { describe } from "../../bytes/describe.ts";
import type { Output } from "../../wire/output.ts";
import { InspectError, textError } from "../error.ts";
import { writeUnescaped } from "./escapes.ts";

const BLANK = /\s*/y;

/** Walks a text one token at a time, past white space, a byte-order mark and `#` comments. */
export class Tokens {
  /** Empty at the end of the text. A string comes with its quotes. */
  token = "";
  start = 0;
  private end = 0;

  /** `word` is sticky, and matches the tokens that are longer than a character and are not quoted. */
  constructor(
    private readonly text: string,
    private readonly word: RegExp,
    private readonly quotes: string,
  ) {
    if (typeof text !== "string") throw new InspectError("invalid-text", `expected text, found ${describe(text)}`);
    this.next();
  }

  /** Moves on, and returns the token that it leaves. */
  next(): string {
    const { text, token } = this;
    this.start = this.matchEnd(BLANK, this.end);
    while (text[this.start] === "#")
      this.start = this.matchEnd(BLANK, text.indexOf("\n", this.start) + 1 || text.length);
    if (this.quotes.includes(text[this.start] ?? "none")) this.end = this.quoteEnd();
    else this.end = this.matchEnd(this.word, this.start) || Math.min(this.start + 1, text.length);
    this.token = text.slice(this.start, this.end);
    return token;
  }

  rewind(start: number): void {
    this.end = start;
    this.next();
  }

  take(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  writeString(output: Output): void {
    writeUnescaped(output, this.token.slice(1, -1), (problem, index) => this.error(problem, this.start + 1 + index));
    this.next();
  }

  error(problem: string, index = this.start, code?: InspectError["code"]): InspectError {
    return textError(this.text, index, problem, code);
  }

  expected(what: string): InspectError {
    const found = this.token.length > 40 ? `${this.token.slice(0, 40)}...` : this.token;
    return this.error(`expected ${what}, found ${found || "the end of the text"}`);
  }

  checkDepth(depth: number, limit: number): void {
    if (depth >= limit) throw this.error(`the nesting is deeper than the limit of ${limit}`, this.start, "too-deep");
  }

  private matchEnd(pattern: RegExp, start: number): number {
    pattern.lastIndex = start;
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
