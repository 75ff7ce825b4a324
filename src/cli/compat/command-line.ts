// Turns a translation into command-line arguments, to run them or to show them.
import type { Translation } from "./tool.ts";

/** A value that starts with a dash is written as `--name=value` or after `--`, so that it is not read as an option. */
export function wordsOf({ command, options = {}, args = [] }: Translation): string[] {
  const optionWords = Object.entries(options).flatMap(([name, value = false]) => {
    if (typeof value === "boolean") return value ? [`--${name}`] : [];
    return [value].flat().flatMap((text) => (text.startsWith("-") ? [`--${name}=${text}`] : [`--${name}`, text]));
  });
  const needsEnd = args.some((arg) => /^-\D/.test(arg));
  return [command, ...optionWords, ...(needsEnd ? ["--"] : []), ...args];
}

/** Quotes a word for a POSIX shell, if it needs that. */
export function quote(word: string): string {
  return /^[\w@%+:,./-][\w@%+:,./=-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
