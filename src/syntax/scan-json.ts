// JSON's punctuation and strings. They are read by character codes, which is several times faster than `Tokens`.
import { isStackOverflow } from "../support/stack.ts";
import { placeOf } from "./place.ts";
import { mismatch, type Syntax } from "./tokens.ts";

export interface JsonSyntax extends Pick<Syntax, "refuse"> {
  /** Sticky. Matches one run of white space or one comment. Standard JSON, which has no comments, leaves it out. */
  blank?: RegExp;
}

export interface Scan {
  text: string;
  index: number;
  syntax: JsonSyntax;
  /** How deeply objects and lists may nest. */
  maxDepth: number;
}

// biome-ignore format: a row for each role
export const enum Code {
  Space = 32, Tab = 9, LineFeed = 10, Return = 13,
  Quote = 34, Backslash = 92, Comma = 44, Colon = 58,
  OpenList = 91, CloseList = 93, OpenObject = 123, CloseObject = 125,
  Zero = 48, Nine = 57, LetterN = 110,
}

/** What an error quotes as one token. */
const JSON_WORD = /[\w.+-]+/y;

/** Takes the next character that is not white space. Returns 0 past the end, as NaN would slow every comparison. */
export function nextCode(scan: Scan): number {
  if (scan.syntax.blank) skipBlanks(scan, scan.syntax.blank);
  for (const { text } = scan; ; ) {
    const index = scan.index++;
    const code = index < text.length ? text.charCodeAt(index) : 0;
    if (code > Code.Space) return code;
    if (code !== Code.Space && code !== Code.LineFeed && code !== Code.Tab && code !== Code.Return) return code;
  }
}

function skipBlanks(scan: Scan, blank: RegExp): void {
  for (blank.lastIndex = scan.index; blank.test(scan.text); ) scan.index = blank.lastIndex;
}

/** Takes the next character only if it is this one. */
export function take(scan: Scan, code: Code): boolean {
  if (nextCode(scan) === code) return true;
  scan.index--;
  return false;
}

export function expectCode(scan: Scan, code: Code): void {
  if (nextCode(scan) !== code) {
    throw unexpected(scan, code === Code.Quote ? "a JSON string" : String.fromCharCode(code));
  }
}

/** Takes the comma or the closing bracket after an item, and returns true for a comma. */
export function hasMore(scan: Scan, closer: Code): boolean {
  const code = nextCode(scan);
  if (code !== Code.Comma && code !== closer) throw unexpected(scan, `, or ${String.fromCharCode(closer)}`);
  return code === Code.Comma;
}

/** Reads what follows an opening quote. */
export function scanString(scan: Scan): string {
  const { text, index: start } = scan;
  // A slice of 13 characters or more would keep the whole text in memory, so `JSON.parse` copies those.
  for (let index = start; index < start + 13; index++) {
    const code = text.charCodeAt(index);
    if (code === Code.Backslash || code < Code.Space) break;
    if (code !== Code.Quote) continue;
    scan.index = index + 1;
    return text.slice(start, index);
  }
  scan.index = stringEnd(scan);
  try {
    return JSON.parse(text.slice(start - 1, scan.index));
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    throw errorAt(scan, start - 1, "this string has a wrong escape, or a control character");
  }
}

/** The index after the closing quote, for the opening quote that was just taken. */
function stringEnd(scan: Scan): number {
  const { text, index } = scan;
  let end = text.indexOf('"', index);
  while (end >= 0 && isEscaped(text, end)) end = text.indexOf('"', end + 1);
  if (end < 0) throw errorAt(scan, index - 1, 'this " is never closed');
  return end + 1;
}

function isEscaped(text: string, index: number): boolean {
  let slashes = 0;
  while (text.charCodeAt(index - 1 - slashes) === Code.Backslash) slashes++;
  return slashes % 2 === 1;
}

export function errorAt({ text, syntax }: Scan, index: number, problem: string, isTooDeep = false): Error {
  return syntax.refuse(problem, placeOf(text, index), isTooDeep);
}

/** The error for the token whose first character was just taken. */
export function unexpected(scan: Scan, what: string): Error {
  const { text, index } = scan;
  const start = index - 1;
  JSON_WORD.lastIndex = start;
  const token = text[start] === '"' ? text.slice(start, stringEnd(scan)) : JSON_WORD.exec(text)?.[0];
  return errorAt(scan, start, mismatch(what, token ?? text.charAt(start)));
}

/** Throws unless only white space is left. */
export function expectEnd(scan: Scan): void {
  nextCode(scan);
  if (scan.index <= scan.text.length) throw unexpected(scan, "the end of the text");
}
