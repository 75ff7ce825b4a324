// Bytes in a string: as escapes, or as base64 in a URL or in JSON.
import { textError } from "../error.ts";
import { unescapeBytes } from "../notation/syntax.ts";
import { attempt, type Choice, isValid, only, type Reading } from "./choose.ts";
import { codeLeftOut } from "./literals.ts";
import { blank, readBase64, readHex } from "./tokens.ts";

/** Languages differ in what some escapes mean. `before` is what stands before the string, with any opening quote. */
export function escapesChoice(body: string, before: string): Choice {
  const dialect = (name: string, rules: Record<string, string> = {}, isLatin1 = false): Reading => {
    const translate = (found: string): string => {
      if (found.length === 1) return isLatin1 ? `\\x${found.charCodeAt(0).toString(16)}` : found;
      return { "\\e": "\\x1b", "\\#": "#", ...rules }[found] ?? found;
    };
    const read = (): Uint8Array => unescapeBytes(body.replace(/\\u00|\\.|[\x80-\xff]/gs, translate));
    return { form: "escapes", name, leftOut: codeLeftOut(before.slice(0, -1)), read };
  };
  const readings = [dialect("a string of C")];
  if (/\\u00[89a-f]|[\x80-\xff]/i.test(body) && !/[^\0-\xff]|\\u(?!00)/.test(body)) {
    // A browser's "Copy as cURL" writes each byte as the character of that number.
    readings.splice(before.endsWith("$'") ? 0 : 1, 0, dialect("a byte for each character", { "\\u00": "\\x" }, true));
  }
  if (before.endsWith('b"') && /\\0\d/.test(body) && !/(?<!\\)\\[1-7]/.test(body)) {
    readings.splice(
      /\\x|\\0(?!\d)/.test(body) ? 0 : 1,
      0,
      dialect("a string of Rust, which has no octal", { "\\0": "\\x00" }),
    );
  }
  const dots = body.search(/\.\.\.$|…$/);
  const check = (validCount: number): string | undefined => {
    if (validCount > 0) return undefined;
    if (dots >= 0) throw textError(before + body, before.length + dots, "the string is cut short");
    const isFromGdb = /\$\d+ = /.test(before);
    return isFromGdb
      ? "gdb leaves a final zero byte out of a string; print the bytes with x/Nxb, where N is their number"
      : undefined;
  };
  return { readings, check };
}

/** Without a pair of quotes, nothing marks where the bytes end. So what looks like code or layout is refused. */
export function bareEscapes(text: string, isForced: boolean): Choice {
  const quoted = /^(b?(["']))(.*)\2\s*$/s.exec(text);
  const label = isForced ? "" : (/^[\w[][^\\"']{1,200}[:=>\]] (?=\\)/.exec(text)?.[0] ?? "");
  const body = text.slice(label.length).replace(/\n$/, "");
  if (isForced) return quoted ? escapesChoice(quoted[3], quoted[1]) : escapesChoice(body, "");
  if (/^(?:\\x\w\w\s+){2,}\\x\w\w\s*$/.test(body)) return escapesChoice(body.replace(/\s/g, ""), label);
  const layout =
    /^[^\\]{2,300}["']|^["'](?=.*["'])|^[^\\]{0,300}\w\w[:= ]|\n(?=.)|\\[a-z0] (?: {2}|\d{3}\b| \\)|<repeats /.exec(
      body,
    );
  if (!layout) {
    const choice = escapesChoice(body, label);
    // A space is a tag too, so only the bytes can tell it from an indent.
    const [unindented] = escapesChoice(body.trimStart(), label).readings;
    if (body.startsWith(" ")) choice.readings.push({ ...unindented, name: "a string after an indent" });
    return choice;
  }
  const read = (): never => {
    throw textError(text, label.length + layout.index, "expected one string of escapes, with nothing else round it");
  };
  return only({ form: "escapes", read });
}

/** PostgreSQL prints one `\x` before all the digits. */
export function byteaChoices(text: string): Choice[] {
  const isBytea = /^\\\\?x(?:[\da-f]{4,})$/i.test(text.trim());
  const digits = text.replace(/\\+x/i, blank);
  return isBytea && digits.trim().length % 2 === 0 ? [only({ form: "hex", read: () => readHex(digits) })] : [];
}

/** A data URL, base64 from a query string, or percent-encoded bytes. */
export function urlChoices(text: string): Choice[] {
  const header = /^\s*data:[^,\s]*,/.exec(text)?.[0] ?? "";
  const data = text.slice(header.length).trim();
  if (!header && !data.includes("%")) return [];
  const digits = unescapeBase64(data);
  const isBase64 = header ? header.endsWith(";base64,") : digits !== data && /^\w[\w+/=\r\n-]*$/.test(digits);
  if (isBase64) return [only({ form: "base64", read: () => readBase64(blank(header) + digits) })];
  // A URL escapes punctuation too. Only binary has control bytes.
  if (/\s|^\w+:\/\//.test(data) || !/%[01][\da-f]/i.test(data)) return [];
  return [escapesChoice(data.replaceAll("\\", "\\\\").replace(/%(?=[\da-f]{2})/gi, "\\x"), "")];
}

/** URLs and JSON may escape the signs of base64, and some encoders end it with a line break. */
export function unescapeBase64(text: string): string {
  return text
    .replace(/%(?:2B|2F|3D|0A|0D)/gi, decodeURIComponent)
    .replace(/\\(?:[/rn]|u003[dD]|u002[bB])/g, (found) => JSON.parse(`"${found}"`));
}

/** The only value that is base64 for a message, in a URL's query, in a JSON object or after a label. */
export function embeddedChoices(text: string): Choice[] {
  let values = /^(\w[\w ]{0,40}): "?([^\s"]+)"?\s*$/g;
  if (/^\s*\{\s*"[\s\S]*\}$/.test(text.trimEnd())) values = /"([^"\\]{0,200})"\s*:\s*"([^"]*)"/g;
  else if (/^(?:\w+:\/)?\/[^\s?]*\?\S+$/.test(text.trim())) values = /[?&]([^\s=&?]+)=([^\s&#]+)/g;
  const found = Array.from(text.matchAll(values)).flatMap(([, key, value]) => {
    const digits = unescapeBase64(value);
    // Words and numbers are base64 of something too.
    const bytes = /^(?![\da-f-]+$|[A-Z]?[a-z]+$)\S{4}/.test(digits) ? attempt(() => readBase64(digits)) : undefined;
    const form = /[-_]/.test(digits) ? "base64url" : "base64";
    return bytes && isValid(bytes)
      ? [only({ form, leftOut: [`all but the value of "${key}"`], read: () => bytes })]
      : [];
  });
  return found.length === 1 ? found : [];
}
