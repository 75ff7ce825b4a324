// Explains the brackets, quotes and code round the bytes in a piece of source code or a log.
import { withoutComments } from "./comments.ts";
import { isLabel } from "./rows.ts";
import { type Run, runOf } from "./run.ts";
import { blank } from "./tokens.ts";

/** The code round a literal is short. The limit keeps the patterns for it from costing more than linear time. */
const LONGEST_CODE = 300;

function keepOnly(text: string, start: number, end: number): string {
  return blank(text.slice(0, start)) + text.slice(start, end);
}

/** Whether only a label, a declaration or a call stands before a literal, and only closing marks after it. */
function isCode(before: string, after: string): boolean {
  if (before.length > LONGEST_CODE || !/^[\s)\]}>,;]*$/.test(after) || /"|[[{]\d+[, ]+\d/.test(before)) return false;
  return /^[\s[(<&$]*$|^[a-z_][\w\s.]*[=(][\w\s.([]*$/i.test(before) || isLabel(before);
}

export function codeLeftOut(before: string): string[] {
  return /\w\w|\d/.test(before) ? [`the code or label "${before.trim().replace(/\s+/g, " ").slice(0, 60)}"`] : [];
}

/** The content of a Markdown code block, or else the text as it is. */
export function withoutFence(text: string): string {
  const start = /^\s*```\w*\n/.exec(text)?.[0].length;
  const end = text.trimEnd().length - 3;
  return start && text.startsWith("```", end) ? keepOnly(text, start, end) : text;
}

export interface Quoted {
  /** What stands between the quotes. */
  body: string;
  /** The code before the opening quote, and after the closing one. */
  before: string;
  after: string;
}

const CLOSING_QUOTES: Record<string, string> = { "“": "”", "‘": "’" };

/** A string by itself, in a call or in a declaration, or the body of a curl command. */
export function findQuoted(text: string): Quoted | undefined {
  const option = /^\s*curl\s/.test(text) ? /\s--data(?:-raw|-binary)? \$?(?=')/.exec(text) : null;
  const open = option ? option.index + option[0].length : text.search(/["'`“‘]/);
  if (open < 0) return undefined;
  const quote = CLOSING_QUOTES[text[open]] ?? text[open];
  let close = open + 1;
  while (close < text.length && text[close] !== quote) close += text[close] === "\\" ? 2 : 1;
  if (close >= text.length) return undefined;
  const quoted = { body: text.slice(open + 1, close), before: text.slice(0, open), after: text.slice(close + 1) };
  if (option) return quoted;
  const code = quoted.before.replace(/[bBxX$]$/, "");
  // An encoding, a zero for no options, a cast or the rest of a call in strace may follow.
  const after = quoted.after.replace(/^(?:, *(["'])\w+\1|, 0(?=\)\s*$)|::\w+|, \d+(?:, [\w|]+)*\) += \d+)/, "");
  return /(?:^|[(=:[<>\]]|\(\d+,)$/.test(code.trim()) && isCode(code, after) ? quoted : undefined;
}

/** How `JSON.stringify` begins a Buffer and a Uint8Array. */
export const BYTES_AS_JSON = /^\s*\{\s*(?:"type"\s*:\s*"Buffer"\s*,\s*"data"\s*:\s*\[|"0"\s*:\s*\d)/;

/** The run in the last pair of brackets, where only code stands round them. */
export function findList(source: string): Run | undefined {
  if (!/[[{(<]/.test(source)) return undefined;
  if (BYTES_AS_JSON.test(source)) return numbersOfJson(source);
  const casts = /\((?:byte|char|u?int8_t)\)|(?<=\d)_?u8\b|\.toByte\(\)|["'](?=0x\w\w?["'])|(?<=["']0x\w\w?)["']/g;
  const uncommented = withoutComments(source);
  const text = uncommented.replace(casts, blank);
  const opener = /<Buffer\b|<(?=[\da-f]{2}[\da-f\s]*>(?!>))/i.exec(`${text.slice(0, LONGEST_CODE)} >`);
  let open = opener && !text.includes("<<") ? opener.index : Math.max(text.lastIndexOf("["), text.lastIndexOf("{"));
  if (open < 0) open = Math.max(text.lastIndexOf("("), text.lastIndexOf("<"));
  const close = open < 0 ? -1 : text.indexOf("]})>"["[{(<".indexOf(text[open])], open);
  const isHex = open === opener?.index && text[open - 1] !== "<";
  const numbers = keepOnly(text, open + (isHex ? opener[0].length : 1), close);
  const before = text.slice(0, open);
  // `xxd -i` declares the length after the array, and Node after an ArrayBuffer.
  const after = text.slice(close + 1).replace(/^;\s{1,40}\w[\w ]*= \d+;|^,\s+\[?byteLength\]?: \d+/, "");
  if (close < 0 || /[:"']/.test(numbers) || !isCode(before, after)) return undefined;
  const leftOut = [...codeLeftOut(before), ...(uncommented === source ? [] : ["comments"])];
  if (isHex) return runOf(numbers, "hex", leftOut);
  if (!/^(?:-?\d|[a-f][\da-f]?\b)/i.test(numbers.trimStart()) && (numbers.trim() || /\w:/.test(before))) {
    return undefined;
  }
  const isSource = /(?:byte|array|buffer|int8|u8|char|vec)(?!.*:\s*$)|'Buffer'|<$/i.test(before);
  // Prose and text format have a number or two in brackets too.
  if (!isSource && /\w[^=]*$/.test(before) && numbers.trim().split(/[\s,]+/, 3).length < 3) return undefined;
  return runOf(numbers, isSource || text[open] === "{" ? "array" : "list", leftOut);
}

function numbersOfJson(text: string): Run | undefined {
  try {
    const json = JSON.parse(text);
    const numbers: unknown[] = json.data ?? Object.keys(json).map((_, index) => json[index]);
    return runOf(JSON.stringify(numbers).slice(1, -1), "array", []);
  } catch {
    return undefined;
  }
}
