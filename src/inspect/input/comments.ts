// A comment follows a mark such as `#`, or, as people annotate hex, two spaces or a tab.
// Plain hex has wide gaps too, and a comment such as "22" could be a byte. So a comment must either be in words, or
// start in the same column as one that is. Anything else after a gap is an error, and is never guessed at.
import { textError } from "../error.ts";
import { isTyped } from "./text.ts";
import { blank } from "./tokens.ts";

const GAP = / {2}|\t/;
const STARTS_WITH_BYTES = /^(?:0x)?(?:[\da-f]{2}){1,64}(?![^\s,])/i;
const STARTS_WITH_TWO_BYTES = /^(?:0x)?[\da-f]{2}(?:, ?|[ \t:-])(?:0x)?[\da-f]{2}(?![^\s,:-])/i;
/** Three letters that are not all hex digits, or a quoted string. A mistyped byte has neither. */
const WORDS = /(?<!\d)(?![a-f]{3})[a-z]{3}|"[^"]*"/i;
/** A text column, or a sign that bytes are missing. */
const NO_COMMENT = /^[|.…]|^\W*(?:truncated|repeats|snip)|\d more bytes/i;
/** Editors differ on the width of a tab, so all comments after one count as being in one column. */
const AFTER_TAB = -1;

interface Line {
  index: number;
  text: string;
  /** It may be empty. */
  comment: string;
  /** Where the bytes end and the comment starts, and the column of that. */
  commentStart: number;
  column: number;
}

/** Whether the text is lines of hex, of which at least one has a comment in words after its bytes. */
export function isAnnotated(text: string): boolean {
  if (!STARTS_WITH_BYTES.test(text.trimStart()) || !GAP.test(text) || !WORDS.test(text)) return false;
  return isTyped(text) && splitLines(text).some((line) => WORDS.test(line.comment));
}

/** The text with spaces in place of its comments, so that an error in the bytes keeps its line and column. */
export function withoutAnnotations(text: string): string {
  if (!isAnnotated(text)) return text;
  const lines = splitLines(text);
  const columns = new Set(lines.filter(hasClearComment).flatMap(columnsOf));
  const kept = lines.map((line) => {
    const indent = line.text.search(/\S/);
    if (indent > 0 && columns.has(indent)) {
      // The line has no bytes, and continues the comment above it.
      if (STARTS_WITH_BYTES.test(line.text.slice(indent))) throw unclear(text, line.index + indent);
      return blank(line.text);
    }
    const { comment } = line;
    if (comment && (!columns.has(line.column) || STARTS_WITH_TWO_BYTES.test(comment) || NO_COMMENT.test(comment))) {
      throw unclear(text, line.index + line.commentStart);
    }
    return line.text.slice(0, line.commentStart) + blank(comment);
  });
  return kept.join("\n");
}

function splitLines(text: string): Line[] {
  let next = 0;
  return text.split("\n").map((line) => {
    const index = next;
    next += line.length + 1;
    const gap = /(?<=\S)(?: {2}| ?\t)\s*/.exec(line);
    const hasBytes = gap && STARTS_WITH_BYTES.test(line.trimStart());
    const commentStart = hasBytes ? gap.index + gap[0].length : line.length;
    const column = gap?.[0].includes("\t") ? AFTER_TAB : commentStart;
    return { index, text: line, comment: line.slice(commentStart), commentStart, column };
  });
}

/** A comment may have several columns itself, such as bits and then words. */
function columnsOf(line: Line): number[] {
  const later = line.comment.matchAll(/(?<= {2})\S/g);
  return [line.column, ...Array.from(later, ({ index }) => line.commentStart + index)];
}

function hasClearComment({ comment }: Line): boolean {
  return WORDS.test(comment) && !STARTS_WITH_BYTES.test(comment);
}

function unclear(text: string, index: number): Error {
  const advice = 'put one space before a byte, and "#" before a comment';
  return textError(text, index, `this may be more bytes or a comment; ${advice}`);
}

/** Base64 has slashes too, so `//` needs a space or a comma beside it. */
export function withoutComments(text: string): string {
  return text.replace(/(?:#|(?<=[ \t,])\/\/|\/\/ ).*|\/\*[\s\S]*?(?:\*\/|$)/g, blank);
}
