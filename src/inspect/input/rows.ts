// Explains what stands before and after the bytes on each line: a label or log prefix, an offset and a text column.
import { textError } from "../error.ts";
import { attempt } from "./choose.ts";
import type { Row } from "./offsets.ts";
import type { Run } from "./run.ts";
import { BITS, BYTE_NOTATIONS, blank, fits, HEX, type Notation, tokensOf, WORDS, withSpaces } from "./tokens.ts";

/** Prefixes and lines with a text column are short. The limit keeps the search for them linear. */
const LONGEST_ROW = 1024;
const TIME = String.raw`(?:(?:\d{2,4}[-/]){1,2}\d\d[ T])?[0-2]?\d:[0-5]\d:[0-6]\d(?:[.,]\d+)?Z?`;
const NUMBER = String.raw`(?:0x)?[\da-f]+`;
const COUNTER = String.raw`\b(?:len|length|size|id|seq|port|type|handle)[=: ]+`;
const PREFIX_END = String.raw`[=>\])]|:(?=\s)|(?<=[g-z]|[g-z][a-f]{1,3}):|(?:[a-z]{3}|\b[rt]x|\d\.\d{3,9}| -|${COUNTER}\w+)(?=\s)`;
const RUN = String.raw`(?=-?[\da-f])(?:[\da-fx:,\s-]+$|-?${NUMBER}(?:(?:[\s:,-]+${NUMBER})+ {2}|\s+\|| {2,}\S{1,32}$))`;
const PREFIX = new RegExp(
  String.raw`^.{0,200}?(?:${PREFIX_END}|(?<![\w:])${TIME}(?=\s+\w+(?!:\w)\b))\s*(?<!${COUNTER})(?=${RUN})`,
  "i",
);
/** A first line that only introduces the bytes: a label, a log's heading or a command. */
const HEADING = /^\s*(?:(?:\((?:gdb|lldb)\)|\$|\[[\d:.,]+\] <\w+>) .{0,200}|[^\n#/"]{2,200}:)\n/;
const LIKE_BYTES =
  /\b[\da-f]{2}[ ,]+[\da-f]{2}\b|\d, ?\d+, ?\d|\b0x[\da-f]{2}\b|\b(?=\d*[a-f])[\da-f]{8}|\s0\d\s|\\|\.\.\.|…|truncat/i;

/** Whether the text is a label or a log's prefix, and could be neither bytes nor a sign that some are missing. */
export function isLabel(text: string): boolean {
  // Bytes after an open quote are part of a string.
  if (text.split('"').length % 2 === 0) return false;
  const rest = text.replace(new RegExp(TIME, "g"), "time");
  if (LIKE_BYTES.test(rest) || /^\s*(?:[#/]|(?:0x)?(?:[\da-f]{2,}|\d)[:,]?(?:\s|$))/i.test(rest)) return false;
  return /[a-z][g-z]|[g-z][a-z]|\d\.\d|^\s*(?:[a-z]|[$[(<]\d+|[<=>-]+)(?!\w)/i.test(rest);
}

export type Prefixed = Pick<Run, "text" | "leftOut" | "count">;

/** Blanks the prefix of each line. All must be like the first, apart from their numbers. */
export function withoutPrefixes(pasted: string): Prefixed {
  const prefixOf = (line: string): string => {
    const prefix = PREFIX.exec(line.slice(0, LONGEST_ROW))?.[0] ?? "";
    return isLabel(prefix) ? prefix : "";
  };
  const heading = [HEADING.exec(pasted)?.[0] ?? ""].find(isLabel) ?? "";
  const body = blank(heading) + pasted.slice(heading.length);
  const first = prefixOf(/\S.*/.exec(body)?.[0] ?? "");
  const shapeOf = (prefix: string): string => prefix.replace(/[\d\s]+/g, "");
  const strip = (line: string): string => {
    const prefix = prefixOf(line);
    return shapeOf(prefix) === shapeOf(first) ? blank(prefix) + line.slice(prefix.length) : line;
  };
  const text = first ? body.replace(/\S.*/g, strip) : body;
  const label = (heading + first).trim().replace(/\s+/g, " ");
  // A word and one short number are more likely a field than bytes.
  if (!label || /^\s*(?:[1-9]\d{0,6}|[a-z]+)?$/i.test(text.trim())) return { text: pasted, leftOut: [] };
  const stated = /^[[(<](\d+)[\])>]:?$|\b(\d+) bytes\b|\b(?:len|length|size)[=: ]+(\d+)\b/i.exec(label);
  const count = stated ? Number(stated[1] ?? stated[2] ?? stated[3]) : undefined;
  return { text, leftOut: [`the prefix "${label}"`], count };
}

const OFFSET = /^(?:\| ?)?(0x)?([\da-f]{1,16})(?: <.{1,200}?>(?=:))?(:| =| -(?!\d{3})|\||(?=\s)|$)/i;
/** One byte in any notation, up to its separator. */
const BYTE = String.raw`(?:-?\d{1,3}|(?:0x|f{6})?[\da-f]{1,2}|0[0-7]{3}|[01]{8})(?![^\s,:-])`;
/** Plain hex does not start like these: the first number is marked, set apart, or of an odd width. */
const SURE_OFFSETS = [
  /^(?:[\da-f]{7,16}|0x[\da-f]{4,16}|0|00[\da-f]{0,4})(?: <.{1,200}?>)?(?::| =)[ \t]+-?[\da-f]/i,
  /^(?:(?:[\da-f]{8}){1,2} {2}|0x[\da-f]{8,16} +|\| ?[\da-f]{5,8}[| ] |00[\da-f]{1,13}0(?: {2,}|\t| - ))[\da-f]{2}(?!\S)/i,
  new RegExp(
    String.raw`^(?:0{8}|0x[\da-f]{8,16}) {2,}(?:${BYTE}(?! +[a-z]*[g-z]{2})|(?![\da-f]{8}\b)[\da-f]{4,}\b)`,
    "i",
  ),
  /^0{7} +\S|^0{6} (?![\da-f]{6}\s)[\s\S]*\n0[\da-f]{5}\s*$/i,
];
const POSSIBLE_OFFSETS = [
  /^(?:[\da-f]{2}:|00(?:[\da-f]{4})?[\da-f]0|(?!00)[\da-f]{8,16}) +[\da-f]{2} [\da-f]{2}(?!\S)/i,
  new RegExp(
    String.raw`^[\da-f]{3,6}:[ \t]+(?![\da-f]+:\s|[a-f]+ [g-z])-?(?:0x)?[\da-f]+\b|^[\da-f]{8,16} {2,}${BYTE}[\s,:-]+${BYTE}`,
    "i",
  ),
  /^(0{4,8}) [\da-f]{2}.*\n(?:\*|(?!\1)00[\da-f]{2,6}(?!\S))|^[\da-f]{3,5}0 +[\da-f]{2} .*\n[\da-f]{3,5}0 /i,
];

export const hasOffsets = (text: string): boolean => SURE_OFFSETS.some((start) => start.test(text.trimStart()));
export const mayHaveOffsets = (text: string): boolean => POSSIBLE_OFFSETS.some((start) => start.test(text.trimStart()));

/** Whether the first line has a text column that could not be more bytes. */
export function hasColumn(text: string): boolean {
  const line = /\S.*/.exec(text)?.[0].trimEnd() ?? "";
  const column = line.slice(findColumn(line, [HEX, ...BYTE_NOTATIONS])?.start ?? line.length).trim();
  return /[^\da-f\s]/i.test(column) && column !== "...";
}

/** Splits each line into its offset, if the lines have them, its tokens and its text column. */
export function readRows({ text, leftOut, count }: Prefixed, withOffsets: boolean): Run {
  const rows: Row[] = [];
  let shown: Notation[] | undefined;
  let first: RegExpExecArray | undefined;
  let star = -1;
  const parts = new Set(withOffsets ? [...leftOut, "offsets"] : leftOut);
  for (const { 0: line, index } of text.matchAll(/\S.*/g)) {
    if (withOffsets && line.trimEnd() === "*" && rows.length > 0) {
      star = index;
      continue;
    }
    const head = withOffsets ? OFFSET.exec(line) : undefined;
    if (head === null) throw textError(text, index, "expected a line of a dump, which begins with an offset");
    first ??= head;
    const start = head?.[0].length ?? 0;
    const rest = line.slice(start).trimEnd();
    // Numbers of uneven width are padded, so a gap before more numbers is no sign of a column.
    const others = /[^\da-fx\s,-]/i.test(rest) ? BYTE_NOTATIONS : [BITS];
    const column = findColumn(rest, shown ?? [HEX, WORDS, ...others]);
    shown = column?.notations ?? shown;
    if (column) parts.add("a text column");
    const digits = withSpaces(column ? rest.slice(0, column.start) : rest.replace(/\s(?:#|\/\/) .*/, ""));
    if (!column && digits.length < rest.length) parts.add("comments");
    const stray = digits.search(/(?<=\S {2}|\| ?)(?![\da-f]{2}\s)\S.{0,64}[.|]|\|/i);
    if (stray >= 0) throw textError(text, index + start + stray, "this text does not agree with the bytes before it");
    if ((shown?.[0] === WORDS && head?.[2].length !== 7) || (head?.[3] === ":" && isPaddedOnTheLeft(digits))) {
      throw textError(text, index, "the bytes of each group are reversed; run xxd without -e");
    }
    rows.push({ index: index + start, digits, offset: head?.[2], lineStart: index, followsStar: star >= 0 });
    star = -1;
  }
  if (star >= 0) throw textError(text, star, 'expected an offset after "*"; the dump may be cut short');
  const setting = first ? settingOf(first, rows, shown !== undefined) : "bare";
  // The text column of od is in the order of the bytes, whatever its numbers are.
  return { text, rows, setting, leftOut: [...parts], shown: setting === "od" ? undefined : shown, count };
}

function settingOf([, prefix, offset, mark]: RegExpExecArray, rows: Row[], hasText: boolean): Run["setting"] {
  const hasOdLayout = /^ \S/.test(rows[0].digits) || rows.at(-1)?.digits === "";
  if (!mark && !prefix && (offset.length === 7 || (offset.length === 6 && hasOdLayout))) return "od";
  const isAddress = prefix ? offset.length > 4 : !hasText && offset[0] !== "0";
  return isAddress || mark === " =" || rows[0].digits.includes("0x") ? "memory" : "dump";
}

/** `xxd -e` pads a short last group on the left, to a width that is a power of two. */
function isPaddedOnTheLeft(digits: string): boolean {
  const width = /(?<! ) ((?: {2})+[\da-f]+)(?:\..*)?$/i.exec(digits)?.[1].length ?? 0;
  return [4, 8, 16, 32].includes(width) && /\S{3}/.test(digits);
}

/** Finds the gap after which the line shows the bytes before it as text, and the notations in which it does. */
function findColumn(line: string, notations: Notation[]): { start: number; notations: Notation[] } | undefined {
  if (line.length > LONGEST_ROW) return undefined;
  for (const { index: start } of line.matchAll(/(?<=\S)(?: {2}|\t| ?\|)/g)) {
    const [digits, column] = [withSpaces(line.slice(0, start)), line.slice(start).trim()];
    if (column.replaceAll(" ", "").length > start / 2 + 2) continue;
    const tokens = tokensOf(digits);
    const possible = notations.filter((notation) => fits(notation, tokens));
    if (possible.length === 0) return undefined;
    const agreeing = possible.filter(({ read }) =>
      shows(
        column,
        attempt(() => read(digits)),
      ),
    );
    if (agreeing.length > 0) return { start, notations: agreeing };
  }
  return undefined;
}

function shows(column: string, bytes: Uint8Array | undefined): boolean {
  if (!bytes) return false;
  const ascii = String.fromCharCode(...bytes)
    .replace(/[^ -~]/g, ".")
    .replaceAll(" ", "");
  const text = column.replace(/[^ -~]/g, ".").replaceAll(" ", "");
  if ([ascii, `|${ascii}`, `|${ascii}|`, `${ascii}|`, `>${ascii}<`].includes(text)) return true;
  // In EBCDIC, as from `xxd -E`, signs begin at 0x40 and letters after 0x80.
  const isShown = (byte: number, at: number): boolean =>
    column[at] === "." || byte >= (/[^\W_]/.test(column[at]) ? 129 : 64);
  return column.length === bytes.length && column.includes(".") && bytes.every(isShown);
}
