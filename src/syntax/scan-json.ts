// JSON by character codes, with no tokens. This takes only plain, correct JSON and builds no errors: on anything else
// it gives up, and `readJson` then reads the text or says what is wrong.
import { type Json, JsonNumber } from "./json.ts";

/** JSON in which a number may also be a plain one, where that loses nothing. */
export type JsonInput = Json | number | JsonInput[] | Map<string, JsonInput>;

export interface Scan {
  text: string;
  index: number;
}

// biome-ignore format: a row for each role
export const enum Code {
  Space = 32, Tab = 9, LineFeed = 10, Return = 13,
  Quote = 34, Backslash = 92, Comma = 44, Colon = 58,
  OpenList = 91, CloseList = 93, OpenObject = 123, CloseObject = 125,
  Zero = 48, Nine = 57, LetterN = 110,
}

const WORD = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

export function giveUp(): never {
  throw new SyntaxError();
}

/** Takes the next character that is not white space. Past the end it is 0, as NaN would slow every comparison. */
export function nextCode(scan: Scan): number {
  for (const { text } = scan; ; ) {
    const index = scan.index++;
    const code = index < text.length ? text.charCodeAt(index) : 0;
    if (code > Code.Space) return code;
    if (code !== Code.Space && code !== Code.LineFeed && code !== Code.Tab && code !== Code.Return) return code;
  }
}

export function scanValue(scan: Scan, depthLeft: number): JsonInput {
  const code = nextCode(scan);
  if (code === Code.Quote) return scanString(scan);
  if (code !== Code.OpenObject && code !== Code.OpenList) return scanWord(scan, scan.index - 1);
  if (depthLeft <= 0) giveUp();
  return code === Code.OpenObject ? scanObject(scan, depthLeft - 1) : scanList(scan, depthLeft - 1);
}

function scanObject(scan: Scan, depthLeft: number): JsonInput {
  const object = new Map<string, JsonInput>();
  if (take(scan, Code.CloseObject)) return object;
  let count = 0;
  do {
    expectCode(scan, Code.Quote);
    const key = scanString(scan);
    expectCode(scan, Code.Colon);
    object.set(key, scanValue(scan, depthLeft));
    count++;
  } while (hasMore(scan, Code.CloseObject));
  // A smaller object had a key twice.
  return object.size === count ? object : giveUp();
}

function scanList(scan: Scan, depthLeft: number): JsonInput {
  const list: JsonInput[] = [];
  if (take(scan, Code.CloseList)) return list;
  do list.push(scanValue(scan, depthLeft));
  while (hasMore(scan, Code.CloseList));
  return list;
}

/** Takes the next character only if it is this one. */
export function take(scan: Scan, code: Code): boolean {
  if (nextCode(scan) === code) return true;
  scan.index--;
  return false;
}

export function expectCode(scan: Scan, code: Code): void {
  if (nextCode(scan) !== code) giveUp();
}

export function hasMore(scan: Scan, closer: Code): boolean {
  const code = nextCode(scan);
  if (code !== Code.Comma && code !== closer) giveUp();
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
  let end = text.indexOf('"', start);
  while (end >= 0 && isEscaped(text, end)) end = text.indexOf('"', end + 1);
  scan.index = end < 0 ? giveUp() : end + 1;
  return JSON.parse(text.slice(start - 1, end + 1));
}

function isEscaped(text: string, index: number): boolean {
  let slashes = 0;
  while (text.charCodeAt(index - 1 - slashes) === Code.Backslash) slashes++;
  return slashes % 2 === 1;
}

function scanWord(scan: Scan, start: number): JsonInput {
  const { text } = scan;
  let index = start;
  let number = 0;
  let code = text.charCodeAt(index);
  for (; code >= Code.Zero && code <= Code.Nine; code = text.charCodeAt(++index))
    number = number * 10 + code - Code.Zero;
  const digits = index - start;
  const isWhole = code === Code.Comma || code === Code.CloseList || code === Code.CloseObject || code <= Code.Space;
  scan.index = index;
  if (isWhole && (digits === 1 || (digits > 1 && digits <= 15 && text.charCodeAt(start) !== Code.Zero))) return number;
  WORD.lastIndex = start;
  scan.index = WORD.test(text) ? WORD.lastIndex : giveUp();
  const word = text.slice(start, scan.index);
  if (word === "true" || word === "false") return word === "true";
  return word === "null" ? null : new JsonNumber(word);
}
