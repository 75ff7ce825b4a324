// Finds the bytes in a piece of source code or a log. What stands round them becomes spaces, so that an error in them
// keeps its line and column.

/** A declaration, a call or a type, as it stands before a literal. */
const CODE_BEFORE = /^\s*(?:[A-Za-z_[&(][\w\s.:=<>()[\]&*!;$]*)?$/;
/** A list needs more evidence than a string, as prose and text format have numbers in brackets too. */
const DECLARES_BYTES = /^\W*$|(byte|array|buffer|int8|u8|char|vec|=)(?!.*:\s*$)/i;
const CODE_AFTER = /^[\s),;]*$/;
/** The code round a literal is short. The limit keeps the patterns for it from costing more than linear time. */
const LONGEST_CODE = 300;

export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));
}

function keepOnly(text: string, start: number, end: number): string {
  return blank(text.slice(0, start)) + text.slice(start, end);
}

function fits(pattern: RegExp, code: string): boolean {
  return code.length <= LONGEST_CODE && pattern.test(code);
}

/** Base64 has slashes too, so `//` needs a space or a comma beside it. */
export function withoutComments(text: string): string {
  return text.replace(/(?:#|(?<=[ \t,])\/\/|\/\/ ).*|\/\*[\s\S]*?(?:\*\/|$)/g, blank);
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
  // A string prefix such as b or $ follows a bracket or an equals sign. After a word or a colon, the string is a field's.
  const code = quoted.before.replace(/[bBxX$]$/, "");
  const isLiteral = fits(CODE_BEFORE, code) && /(^|[(=])$/.test(code.trim());
  return isLiteral && fits(CODE_AFTER, quoted.after.replace(/^(, *(["'])\w+\2|::\w+)/, "")) ? quoted : undefined;
}

/** Hex in angle brackets, as Node prints a Buffer and Swift prints NSData. */
export function findAngled(text: string): string | undefined {
  const start = /^\s*<(?:Buffer\b|(?=[\da-f]{2}[\da-f\s]*>))/i.exec(text)?.[0].length;
  const end = text.trimEnd().length - 1;
  return start && text[end] === ">" ? keepOnly(text, start, end) : undefined;
}

/** How `JSON.stringify` begins a Buffer and a Uint8Array. */
export const BYTES_AS_JSON = /^\s*\{\s*(?:"type"\s*:\s*"Buffer"\s*,\s*"data"\s*:\s*\[|"0"\s*:\s*\d)/;

/** The numbers in the last pair of brackets, where only code stands round them. */
export function findList(source: string): string | undefined {
  if (!/[[{(<]/.test(source)) return undefined;
  if (BYTES_AS_JSON.test(source)) return numbersOfJson(source);
  const text = withoutComments(source).replace(/\((?:byte|char|u?int8_t)\)|(?<=\d)_?u8\b|\.toByte\(\)/g, blank);
  let open = Math.max(text.lastIndexOf("["), text.lastIndexOf("{"));
  if (open < 0) open = Math.max(text.lastIndexOf("("), text.lastIndexOf("<"));
  const close = open < 0 ? -1 : text.indexOf("]})>"["[{(<".indexOf(text[open])], open);
  if (close < 0) return undefined;
  const numbers = text.slice(open + 1, close);
  if (!/^\s*-?\d/.test(numbers) || /[:"']/.test(numbers)) return undefined;
  const before = text.slice(0, open).replace(/<$/, "");
  // `xxd -i` declares the length after the array.
  const after = text.slice(close + 1).replace(/^>|^;\s{1,40}\w[\w ]*= \d+;/, "");
  const isList = fits(CODE_BEFORE, before) && DECLARES_BYTES.test(before) && fits(CODE_AFTER, after);
  return isList ? keepOnly(text, open + 1, close) : undefined;
}

function numbersOfJson(text: string): string | undefined {
  try {
    const json = JSON.parse(text);
    const numbers: unknown[] = json.data ?? Object.keys(json).map((_, index) => json[index]);
    return JSON.stringify(numbers);
  } catch {
    return undefined;
  }
}
