// A fast path for `readJson`, by character codes and with no tokens. It takes only plain, correct JSON and builds no
// errors: on anything else it gives up, and `readJson` reads the text or says what is wrong.
import { type Json, JsonNumber } from "./json.ts";

/** JSON in which a number may also be a plain one, where that loses nothing. */
export type JsonInput = Json | number | JsonInput[] | Map<string, JsonInput>;

interface Scan {
  text: string;
  index: number;
  /** Keys that were read before, each at a place that its length and its ends give. */
  keys: (string | undefined)[];
}

// biome-ignore format: a row for each role
const enum Code {
  Space = 32, Tab = 9, LineFeed = 10, Return = 13,
  Quote = 34, Backslash = 92, Comma = 44, Colon = 58,
  OpenList = 91, CloseList = 93, OpenObject = 123, CloseObject = 125,
  Zero = 48, Nine = 57,
}

const WORD = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** Undefined if it gives up. */
export function scanJson(text: string, maxDepth: number): JsonInput | undefined {
  const scan = { text, index: 0, keys: new Array(127) };
  try {
    const value = scanValue(scan, maxDepth);
    nextCode(scan);
    return scan.index > text.length ? value : undefined;
  } catch {
    return undefined;
  }
}

function giveUp(): never {
  throw new SyntaxError();
}

/** Takes the next character that is not white space. Past the end it is 0, as NaN would slow every comparison. */
function nextCode(scan: Scan): number {
  for (const { text } = scan; ; ) {
    const index = scan.index++;
    const code = index < text.length ? text.charCodeAt(index) : 0;
    if (code > Code.Space) return code;
    if (code !== Code.Space && code !== Code.LineFeed && code !== Code.Tab && code !== Code.Return) return code;
  }
}

function scanValue(scan: Scan, depthLeft: number): JsonInput {
  const code = nextCode(scan);
  if (code === Code.Quote) return scanString(scan);
  if (code !== Code.OpenObject && code !== Code.OpenList) return scanWord(scan, scan.index - 1);
  if (depthLeft <= 0) giveUp();
  return code === Code.OpenObject ? scanObject(scan, depthLeft - 1) : scanList(scan, depthLeft - 1);
}

function scanObject(scan: Scan, depthLeft: number): JsonInput {
  const object = new Map<string, JsonInput>();
  if (isEmpty(scan, Code.CloseObject)) return object;
  let count = 0;
  do {
    const key = nextCode(scan) === Code.Quote ? scanKey(scan) : giveUp();
    if (nextCode(scan) !== Code.Colon) giveUp();
    object.set(key, scanValue(scan, depthLeft));
    count++;
  } while (hasMore(scan, Code.CloseObject));
  // A smaller object had a key twice.
  return object.size === count ? object : giveUp();
}

function scanList(scan: Scan, depthLeft: number): JsonInput {
  const list: JsonInput[] = [];
  if (isEmpty(scan, Code.CloseList)) return list;
  do list.push(scanValue(scan, depthLeft));
  while (hasMore(scan, Code.CloseList));
  return list;
}

function isEmpty(scan: Scan, closer: Code): boolean {
  if (nextCode(scan) === closer) return true;
  scan.index--;
  return false;
}

function hasMore(scan: Scan, closer: Code): boolean {
  const code = nextCode(scan);
  if (code !== Code.Comma && code !== closer) giveUp();
  return code === Code.Comma;
}

/** Most keys come again and again. Using the earlier string saves making a new one, and working out its hash. */
function scanKey(scan: Scan): string {
  const { text, index: start, keys } = scan;
  const end = text.indexOf('"', start);
  const place = (text.charCodeAt(start) * 7 + text.charCodeAt(end - 1) * 3 + end - start) % keys.length;
  const known = keys[place];
  if (known?.length === end - start && text.startsWith(known, start)) {
    scan.index = end + 1;
    return known;
  }
  const key = scanString(scan);
  // A key with an escape is shorter than its text.
  if (key.length === scan.index - 1 - start) keys[place] = key;
  return key;
}

function scanString(scan: Scan): string {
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
