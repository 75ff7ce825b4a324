// Finds the notations in which all the tokens of a run are bytes: one base and one width, on every line.
import { textError } from "../error.ts";
import { attempt, type Choice, isValid, type Reading } from "./choose.ts";
import { joinRows, type Row } from "./offsets.ts";
import { BITS, blank, DECIMAL, fits, HEX, type Notation, OCTAL, OCTAL_WORDS, SHORT_HEX, WORDS } from "./tokens.ts";

const MAX_SAMPLE = 100_000;

export interface Run {
  text: string;
  rows: Row[];
  /** What stands round the tokens. A "list" is in brackets, and an "array" also says that it is source code. */
  setting: "bare" | "hex" | "list" | "array" | "dump" | "od" | "memory";
  leftOut: string[];
  /** The notations that the text column agrees with. */
  shown?: Notation[];
  /** The number of bytes, if a prefix states it. */
  count?: number;
}

export function runOf(text: string, setting: Run["setting"], leftOut: string[]): Run {
  return { text, rows: [{ index: 0, digits: text }], setting, leftOut };
}

/** The readings of a run. Those of a dump have the form "dump", unless `namesBase` is set. */
export function choiceOf(run: Run, namesBase = false): Choice {
  const { text, rows, setting, leftOut, shown, count } = run;
  const tokens = sampleOf(rows);
  const refuse = (problem: string, index = rows[0].index + Math.max(rows[0].digits.search(/\S/), 0)): never => {
    throw textError(text, index, problem);
  };
  const readingOf = (notation: Notation): Reading => ({
    form: rows[0].offset && !namesBase ? "dump" : notation.form,
    name: notation.name,
    leftOut,
    read: (budget) => {
      // A fault is read again with its place in the whole text.
      const readRow = ({ index, digits }: Row): Uint8Array =>
        attempt(() => notation.read(digits)) ?? notation.read(blank(text.slice(0, index)) + digits);
      const bytes = joinRows(text, rows, rows.map(readRow), setting === "od" && tokens[0].length > 3, budget);
      if (count === undefined || count === bytes.length) return bytes;
      return refuse(`the prefix counts ${count} bytes, but ${bytes.length} follow; remove it if it is no count`);
    },
  });
  const notations = notationsOf(run, tokens).filter(({ read }) => shown?.some((seen) => seen.read === read) ?? true);
  const advice =
    setting === "od"
      ? "run od with -t x1, or hexdump with -C"
      : "print single bytes, as with x/Nxb for N bytes in gdb, or mdb";
  if (notations.length === 0) {
    return { readings: [{ form: "dump", read: () => refuse(`expected bytes in hex, or 16-bit words; ${advice}`) }] };
  }
  const check = (validCount: number): string | undefined => {
    if (validCount !== 1 && notations.length > 1 && (notations[0] === OCTAL || notations[0] === WORDS)) {
      refuse(`this may be ${notations[0].name} or ${notations[1].name}; ${advice}`);
    }
    const readAsWords = (): Uint8Array => WORDS.read(rows.map(({ digits }) => digits).join(" "));
    const isReversed = notations[0] === HEX && areWords(tokens) && isValid(attempt(readAsWords));
    if (validCount > 0 && isReversed && notations[1] === OCTAL && !namesBase) {
      refuse(`this may be octal or ${WORDS.name}; print single bytes in hex`);
    }
    if (validCount > 0) return undefined;
    if (setting !== "list" && notations[0] === DECIMAL && notations.length > 1 && !namesBase) {
      refuse("this is no valid message in decimal or in hex; give --in decimal or --in hex");
    }
    return isReversed ? `this is no message from left to right, but is one as ${WORDS.name}; print bytes` : undefined;
  };
  return { readings: notations.map(readingOf), check };
}

/** The first token, and then each different one once. They decide the notation, and a long run has few of them. */
function sampleOf(rows: Row[]): string[] {
  let first: string | undefined;
  const others = new Set<string>();
  for (const { digits } of rows) {
    for (const [token] of digits.matchAll(/[^\s,]+/g)) {
      if (first === undefined) first = token;
      // A long run of words would fill the set, and its first tokens have shown their width by then.
      else if (others.size < MAX_SAMPLE || token.length !== first.length) others.add(token);
    }
  }
  return first === undefined ? [] : [first, ...others];
}

function areWords(tokens: string[]): boolean {
  const isWord = /^(?:0x)?(?:[\da-f]{4}|[\da-f]{8}|[\da-f]{16})$/i.test(tokens[0]);
  return isWord && tokens.every(({ length }) => length === tokens[0].length);
}

/** The usual notation comes first. If the tokens fit none, it is the one whose error explains most. */
function notationsOf({ rows, setting }: Run, tokens: string[]): Notation[] {
  const all = (pattern: RegExp): boolean => tokens.length > 0 && tokens.every((token) => pattern.test(token));
  const some = (pattern: RegExp): boolean => tokens.some((token) => pattern.test(token));
  const isDecimal = fits(DECIMAL, tokens);
  const isPairs = all(/^[\da-f]{2}$/i);
  const isUnpadded = all(/^(?:0|(?:f{6}(?=[89a-f].))?[1-9a-f][\da-f]?)$/i) && some(/^.$/);
  const [{ digits }] = rows;
  if (setting === "hex") return [HEX];
  if (setting === "array" || (setting === "list" && !isPairs && !isUnpadded)) return [DECIMAL];
  if (setting === "list") return isDecimal ? [DECIMAL, SHORT_HEX] : [SHORT_HEX];
  if (setting === "od") {
    // Only their padding tells od's decimal numbers from its hex and octal ones.
    if (all(/^[\da-f]{4}$/i)) return /^(?: | {4})\S/.test(digits) ? [WORDS] : [];
    if (fits(OCTAL_WORDS, tokens)) return /^ {1,2}\S/.test(digits) ? [OCTAL_WORDS] : [];
    if (fits(OCTAL, tokens)) return isDecimal ? [OCTAL, DECIMAL] : [OCTAL];
    if (isDecimal && some(/^\d\d$/) && !isPairs) return [DECIMAL];
    return /^ \S\S(?!\S)|^ +\S\S \S\S(?!\S)|^$/.test(digits) ? [HEX] : [];
  }
  if (fits(BITS, tokens)) return setting === "bare" ? [HEX, BITS] : [BITS, HEX];
  if (tokens.length > 1 || setting === "memory") {
    if (isDecimal && isPairs) return [HEX, DECIMAL];
    if (isDecimal) return isUnpadded ? [DECIMAL, SHORT_HEX] : [DECIMAL];
    if (isUnpadded) return [SHORT_HEX];
    if (fits(SHORT_HEX, tokens) && some(/f{6}/i) && some(/^(?:0x)?..$/) && !some(/^.$/)) {
      // People write ffffffff in a varint more often than C prints it for a signed char.
      const signedChars = { ...SHORT_HEX, name: "signed chars" };
      const unspaced = { ...HEX, name: "plain hex (remove the spaces)" };
      return some(/f{6}(?!f+$)..$/i) ? [signedChars, unspaced] : [HEX, signedChars];
    }
  }
  // gdb puts tabs between numbers, and 0x before those in hex.
  if (setting === "memory" && /^\t(?!0x)\S{3}/.test(digits)) return [];
  const usual = setting === "memory" && areWords(tokens) ? [WORDS, HEX] : [HEX];
  // C writes a zero before octal. Without it, three digits are more likely hex with one missing.
  return fits(OCTAL, tokens) && all(/^0...$/) ? [...usual, OCTAL] : usual;
}
