import { fromBase58 } from "../../bytes/base58.ts";
import { textError } from "../error.ts";
import { unescapeBytes } from "../notation/syntax.ts";
import { isAnnotated, withoutAnnotations } from "./annotated.ts";
import type { Budget } from "./budget.ts";
import { ARRAY_START, readArray, readBase64, readHex } from "./digits.ts";
import { isDump, mayBeDump, readDump } from "./dump.ts";
import { blank, findAngled, findList, findQuoted, type Quoted, withoutComments, withoutFence } from "./literals.ts";
import { isPlainText } from "./text.ts";

export const TEXT_READERS = {
  hex: (text: string): Uint8Array => readHex(withoutAnnotations(text)),
  dump: readDump,
  base64: readBase64,
  base64url: readBase64,
  base58: (text: string): Uint8Array => fromBase58(text.trim()),
  decimal: readArray,
  escapes: (text: string): Uint8Array =>
    unescapeBytes(/^b?(["'])(.*)\1\s*$/s.exec(text)?.[2] ?? text.replace(/\n$/, "")),
} satisfies Record<string, (text: string, budget: Budget) => Uint8Array>;

export type TextForm = keyof typeof TEXT_READERS;

/** A form, and the text to read in it, with any surrounding quotes, code or comments removed. */
export interface FormCandidate {
  form: TextForm;
  text: string;
}

/** The forms that the text may be in, most likely first. Base58 is never guessed, because it all looks like base64. */
export function likelyReadings(pasted: string): FormCandidate[] {
  if (!isPlainText(pasted)) return [];
  const text = withoutFence(pasted);
  if (isDump(text)) return [{ form: "dump", text }];
  // A comment may hold quotes, brackets or escapes, which must not be taken for the data.
  const uncommented = withoutComments(text);
  if (isAnnotated(uncommented) && !mayBeDump(text)) return [{ form: "hex", text: uncommented }];
  if (/(?:^|\s)[#/]/.test(text) && text.includes("\\") && uncommented.trim() && isHex(uncommented)) {
    return digitReadings(text);
  }
  const quoted = findQuoted(text);
  if (quoted) return quotedReadings(quoted);
  const angled = findAngled(text);
  if (angled !== undefined) return [{ form: "hex", text: angled }];
  const list = findList(text);
  if (list !== undefined) return [{ form: "decimal", text: list }];
  if (ARRAY_START.test(text)) return /[:"{]/.test(text.replace("{", "")) ? [] : [{ form: "decimal", text }];
  if (/\\(x[\da-f]|[0-7])|^(b?["'])?\\[a-z]/i.test(text)) return [...byteaReadings(text), { form: "escapes", text }];
  return [...(mayBeDump(text) ? [{ form: "dump" as const, text }] : []), ...digitReadings(text), ...urlReadings(text)];
}

export function likelyForms(text: string): TextForm[] {
  return [...new Set(likelyReadings(text).map(({ form }) => form))];
}

/** Reads a text in the given form, ignoring any quotes or code around the data. */
export function readForm(form: TextForm, text: string, budget: Budget): Uint8Array {
  const reading = likelyReadings(text).find((likely) => TEXT_READERS[likely.form] === TEXT_READERS[form]);
  return TEXT_READERS[form](reading?.text ?? text, budget);
}

function digitReadings(text: string): FormCandidate[] {
  const readings: FormCandidate[] = [];
  const digits = withoutComments(text);
  if (digits.trim() && (isHex(digits) || isHexWithTypo(digits))) readings.push({ form: "hex", text: digits });
  if (/,|\d[ \t]+\d/.test(digits) && !/[^\d\s,-]/.test(digits)) readings.push({ form: "decimal", text: digits });
  const mayBeBase64 = !/[^\w+/=\s-]|\S[ \t]+\S/.test(text) && !isSurelyHex(text.trim());
  if (mayBeBase64) readings.push({ form: /[-_]/.test(text) ? "base64url" : "base64", text });
  return readings;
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

/** PostgreSQL prints one `\x` before all the digits. */
function byteaReadings(text: string): FormCandidate[] {
  const isBytea = /^\s*\\\\?x[\da-f]{4,}\s*$/i.test(text);
  const digits = text.replace(/\\+x/i, blank);
  return isBytea && digits.trim().length % 2 === 0 ? [{ form: "hex", text: digits }] : [];
}

/** A data URL, base64 from a query string, or percent-encoded bytes. */
function urlReadings(text: string): FormCandidate[] {
  const header = /^\s*data:[^,\s]*,/.exec(text)?.[0] ?? "";
  const data = text.slice(header.length).trim();
  if (!header && !data.includes("%")) return [];
  const digits = data.replace(/%(2B|2F|3D|0A|0D)/gi, decodeURIComponent);
  const isBase64 = header ? header.endsWith(";base64,") : digits !== data && /^\w[\w+/=\r\n-]*$/.test(digits);
  if (isBase64) return [{ form: "base64", text: blank(header) + digits }];
  // A URL escapes punctuation too. Only binary has control bytes.
  if (/\s/.test(data) || !/%[01][\da-f]/i.test(data)) return [];
  return [{ form: "escapes", text: `"${data.replaceAll("\\", "\\\\").replace(/%(?=[\da-f]{2})/gi, "\\x")}"` }];
}

/** A string holds the bytes themselves, or digits that stand for them. */
function quotedReadings({ body, before, after }: Quoted): FormCandidate[] {
  const escaped: FormCandidate = { form: "escapes", text: `"${body}"` };
  if (before.endsWith("$") && !/[^\0-\xff]|\\u(?!00)/.test(body)) {
    // A browser's "Copy as cURL" writes each byte as the character of that number.
    const text = escaped.text.replace(/\\u00|\\.|[\x80-\xff]/gs, (found) => {
      if (found === "\\u00") return "\\x";
      return found.length === 1 ? `\\x${found.charCodeAt(0).toString(16)}` : found;
    });
    return [{ form: "escapes", text }, escaped];
  }
  const placed = blank(`${before}"`) + body;
  if (body.includes("\\")) {
    // JSON may escape the signs of base64, and some encoders end it with a line break.
    const digits = body
      .replace(/\\\//g, "/")
      .replace(/\\u003d/gi, "=")
      .replace(/\\u002b/gi, "+")
      .replace(/\\[rn]/g, "\n");
    const inner = /^\w{2}[^\\]*$/.test(digits) ? digitReadings(digits) : [];
    return [...byteaReadings(placed), escaped, ...inner];
  }
  const namesBase64 = /b64|base64|atob/i.test(before + after);
  const digits = body.trim() ? [...digitReadings(placed), ...urlReadings(placed)] : [];
  const readings = digits.filter(({ form }) => !namesBase64 || form.startsWith("base64"));
  return /b$/i.test(before) ? [...readings, escaped] : readings;
}

/** Consoles print only the start of a long array. Reading that as the whole would lose the rest in silence. */
export function refuseShortened(text: string): void {
  const found = /(?:\.\.\.|…) ?\d+ more (?:byte|item|character)s?/.exec(text);
  if (found) {
    throw textError(text, found.index, `the bytes were printed only in part: "${found[0]}"; print them as hex`);
  }
}
