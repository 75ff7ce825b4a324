import { fromBase58 } from "../../bytes/base58.ts";
import { unescapeBytes } from "../notation/tokens.ts";
import { ARRAY_START, readArray, readBase64, readHex } from "./digits.ts";
import { DUMP_START, readDump } from "./dump.ts";
import type { Budget } from "./gzip.ts";

export const TEXT_READERS = {
  hex: readHex,
  dump: readDump,
  base64: readBase64,
  base64url: readBase64,
  base58: (text: string): Uint8Array => fromBase58(text.trim()),
  decimal: readArray,
  escapes: (text: string): Uint8Array =>
    unescapeBytes(/^b?(["'])(.*)\1\s*$/s.exec(text)?.[2] ?? text.replace(/\n$/, "")),
} satisfies Record<string, (text: string, budget: Budget) => Uint8Array>;

export type TextForm = keyof typeof TEXT_READERS;

/** The forms that the text has the look of, likeliest first. Base58 is never guessed: it all looks like base64. */
export function likelyForms(text: string): TextForm[] {
  if (!text.trim() || /[^\P{Cc}\t\n]/u.test(text)) return [];
  const forms: TextForm[] = [];
  if (DUMP_START.test(text)) return ["dump"];
  if (ARRAY_START.test(text)) return ["decimal"];
  if (/\\(x[\da-f]|[0-7])|^(b?["'])?\\[a-z]/i.test(text)) return ["escapes"];
  if (!/[^\da-f\s:,-]/i.test(text.replace(/\b0x/gi, ""))) forms.push("hex");
  if (text.includes(",") && !/[^\d\s,-]/.test(text)) forms.push("decimal");
  if (!/[^\w+/=\s-]|\S[ \t]+\S/.test(text)) forms.push(/[-_]/.test(text) ? "base64url" : "base64");
  return forms;
}
