// Writes a translation as words, for our own parser and for a shell.
import type { Translation } from "./tool.ts";

/** No value is left where it could be taken for an option. */
export function wordsOf({ command, options = {}, args = [] }: Translation): string[] {
  const optionWords = Object.entries(options).flatMap(([name, value = false]) => {
    if (typeof value === "boolean") return value ? [`--${name}`] : [];
    return [value].flat().flatMap((text) => (text.startsWith("-") ? [`--${name}=${text}`] : [`--${name}`, text]));
  });
  const needsEnd = args.some((arg) => /^-\D/.test(arg));
  return [command, ...optionWords, ...(needsEnd ? ["--"] : []), ...args];
}

/** For a POSIX shell. */
export function quote(word: string): string {
  return /^[\w@%+:,./-][\w@%+:,./=-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
