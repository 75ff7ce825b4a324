// Finds the ways in which a text may stand for bytes.
import { fromBase58 } from "../../bytes/base58.ts";
import { isReadingError, textError } from "../error.ts";
import type { Budget } from "./budget.ts";
import { type Choice, choose, only, type TextForm } from "./choose.ts";
import { isAnnotated, withoutAnnotations, withoutComments } from "./comments.ts";
import { codeLeftOut, findList, findQuoted, type Quoted, withoutFence } from "./literals.ts";
import { hasColumn, hasOffsets, mayHaveOffsets, type Prefixed, readRows, withoutPrefixes } from "./rows.ts";
import { choiceOf, type Run, runOf } from "./run.ts";
import { bareEscapes, byteaChoices, embeddedChoices, escapesChoice, unescapeBase64, urlChoices } from "./strings.ts";
import { isPlainText, isTyped } from "./text.ts";
import { blank, readArray, readBase64, readHex, withSpaces } from "./tokens.ts";

export const JSON_START = /^\s*(\{\s*"|\[\s*["{])/;

/** The likeliest comes first. Base58 is never guessed, because it all looks like base64. */
export function likelyChoices(pasted: string, forced?: TextForm): Choice[] {
  if (!isPlainText(pasted)) return [];
  const text = withoutFence(pasted);
  const lines = isTyped(text) ? withoutPrefixes(text) : { text, leftOut: [] };
  const namesBase = forced === "hex" || forced === "decimal";
  const isDump = forced === "dump" || (hasOffsets(lines.text) && !(namesBase && /^[\da-f\s]*$/i.test(lines.text)));
  if (isDump || hasColumn(lines.text)) {
    return [choiceFrom(isDump ? "dump" : "hex", () => readRows(lines, isDump), namesBase)];
  }
  // A comment may hold quotes, brackets or escapes, which must not be taken for the data.
  const uncommented = withoutComments(text);
  if (isAnnotated(uncommented) || (uncommented.trim() && isHex(uncommented))) return digitChoices(lines, namesBase);
  const quoted = findQuoted(text);
  if (quoted) return quotedChoices(quoted, text, namesBase);
  const list = findList(text);
  if (list) return [choiceOf(list, namesBase)];
  if (/\\(x[\da-f]|[0-7])|^(b?["'])?\\[a-z]/i.test(text)) {
    return [...byteaChoices(text), bareEscapes(text, forced === "escapes")];
  }
  const embedded = embeddedChoices(text);
  if (embedded.length > 0 || JSON_START.test(text)) return embedded;
  return [...urlChoices(text), ...digitChoices(lines, namesBase)];
}

export function likelyForms(text: string): TextForm[] {
  return [...new Set(likelyChoices(text).flatMap(({ readings }) => readings.map(({ form }) => form)))];
}

/** Reads a text in the given form, and leaves out what stands round the bytes. */
export function readForm(form: TextForm, text: string, budget: Budget): ReturnType<typeof choose> {
  for (const choice of likelyChoices(text, form)) {
    const readings = choice.readings.filter((found) => found.form.replace("url", "") === form.replace("url", ""));
    if (readings.length > 0) return choose({ ...choice, readings }, budget);
  }
  if (form === "base58") return { form, bytes: fromBase58(text.trim()) };
  if (form === "escapes") return choose(bareEscapes(text, true), budget);
  if (form === "decimal") return { form, bytes: readArray(text) };
  return { form, bytes: form.startsWith("base64") ? readBase64(text) : readHex(text) };
}

const SIGNS_OF_A_RUN = [
  // Three bytes with a usual separator, or two of which the first is padded.
  /\b(?:(?:0x)?(?:[\da-f]{2}|\d{1,3})(?:[:\t-]|[, ] {0,3}-?)){2}(?:0x)?(?:[\da-f]{2}|\d{1,3})\b|\b0\d [\da-f]{2}\b/i,
  // Five numbers with any one separator, or three bytes with 0x.
  /\d([^a-z\d].{0,7}?)(?:[\da-f]{1,10}\1){3}[\da-f]|(?:\b0x[\da-f]{2}\b.{1,16}){2}\b0x/is,
  // An escape, or a long number in hex.
  /\\x[\da-f]{2}|\\[0-3][0-7]|(?:[:=] ?|\w\w |\d[#_]|0x)(?=[a-f]{0,5}\d)[\da-f]{6,}(?![\w-])/i,
];

/** Whether a text has printed bytes anywhere in it. Such a text is read or refused, and never taken as binary. */
export function holdsRun(text: string): boolean {
  return isTyped(text) && SIGNS_OF_A_RUN.some((sign) => sign.test(text));
}

/** A text that cannot be explained has one reading, which throws the reason. */
function choiceFrom(form: TextForm, explain: () => Run, namesBase: boolean): Choice {
  try {
    return choiceOf(explain(), namesBase);
  } catch (error) {
    if (!isReadingError(error)) throw error;
    const read = (): never => {
      throw error;
    };
    return only({ form, read });
  }
}

function digitChoices(lines: Prefixed, namesBase: boolean): Choice[] {
  const { text, leftOut, count } = lines;
  const digits = withoutComments(text);
  const mayBeBase64 = !/[^\w+/=\s-]|\S[ \t]+\S/.test(text) && !isSurelyHex(text.trim().replaceAll("_", ""));
  const base64 = mayBeBase64
    ? [only({ form: /[-_]/.test(text) ? "base64url" : "base64", read: () => readBase64(text) })]
    : [];
  const isRun = isHex(digits) || isHexWithTypo(digits) || isAnnotated(digits) || (!mayBeBase64 && holdsRun(text));
  if (!digits.trim() || !(isRun || mayHaveOffsets(text))) return base64;
  const explain = (): Run => {
    const bare = withoutAnnotations(digits);
    const time = /^\d\d(?::[0-5]\d:[0-5]\d +\w|(?:[:-]\d\d)+ +\w+(?![\w:-]))/.test(bare.trimStart());
    if (time) throw textError(text, bare.search(/\S/), "this may be a time or bytes; remove it, or its separators");
    return { ...runOf(withSpaces(bare), "bare", bare === text ? leftOut : [...leftOut, "comments"]), count };
  };
  const choice = choiceFrom("hex", explain, namesBase);
  if (!namesBase && mayHaveOffsets(text)) {
    const dump = choiceFrom("dump", () => readRows(lines, true), false);
    dump.readings[0].name = "a dump (--in dump)";
    // A colon or a second line is evidence for an offset.
    if (/^\w+:|\n/.test(text.trim())) return [{ ...dump, readings: [...dump.readings, ...choice.readings] }];
    choice.readings.push(dump.readings[0]);
  }
  // One decimal number on each line is base64 too.
  return choice.readings[0].form === "hex" || text.includes("-") ? [choice, ...base64] : [choice];
}

/** A string holds the bytes themselves, or digits that stand for them. */
function quotedChoices({ body, before, after }: Quoted, text: string, namesBase: boolean): Choice[] {
  const opening = text.slice(0, before.length + 1);
  const escaped = escapesChoice(body, opening);
  const placed = blank(opening) + body;
  const inner = (digits: string): Choice[] => digitChoices({ text: digits, leftOut: codeLeftOut(before) }, namesBase);
  if (before.endsWith("$") || (!body && /b$/i.test(before))) return [escaped];
  if (body.includes("\\")) {
    const digits = unescapeBase64(body);
    return [...byteaChoices(placed), escaped, ...(/^\w{2}[^\\]*$/.test(digits) ? inner(digits) : [])];
  }
  // After a label, a string is more likely a field's.
  if (/:\s*$/.test(before) && !holdsRun(`: ${body}`)) return embeddedChoices(text);
  const namesBase64 = /b64|base64|atob/i.test(before + after);
  const choices = [...inner(placed), ...urlChoices(placed), ...embeddedChoices(body)];
  const named = choices.filter(({ readings }) => !namesBase64 || readings[0].form.startsWith("base64"));
  return /b$/i.test(before) ? [...named, escaped] : named;
}

/** The hex of a corrupt message can, by chance, be base64 for a valid one. Real base64 hardly ever looks like this. */
function isSurelyHex(text: string): boolean {
  return text.length >= 6 && /\d/.test(text) && !(/[^\da-f]/.test(text) && /[^\dA-F]/.test(text));
}

function isHex(text: string): boolean {
  return !/[^\da-f\s:,-]/i.test(text.replace(/\b0x/gi, ""));
}

/** Pairs that are mostly hex, or a run that is half decimal digits and has one wrong letter. */
function isHexWithTypo(text: string): boolean {
  if (/[g-z]{3}/i.test(text)) return false;
  const words = text
    .replace(/\b0x/gi, "")
    .trim()
    .split(/[\s,]+|:(?=\S)/);
  const digits = words.join("");
  const typos = digits.replace(/[\da-f]+/gi, "");
  if (words.length > 1 && words.every((word) => word.length === 2)) {
    return /\d/.test(digits) && typos.length * 2 <= words.length;
  }
  return digits.length >= 6 && /^[a-z]$/i.test(typos) && digits.replace(/\d+/g, "").length * 2 <= digits.length;
}

/** Consoles print only the start of a long array. Reading that as the whole would lose the rest in silence. */
export function refuseShortened(text: string): void {
  const found =
    /(?:\.\.\.|…) ?\d+ more (?:byte|item|character)s?|<repeats \d+ times>|(?<=["', ])(?:\.\.\.|…)(?=[,\]}>])/.exec(
      text,
    );
  if (found) {
    throw textError(text, found.index, `the bytes were printed only in part: "${found[0]}"; print each byte in hex`);
  }
}
