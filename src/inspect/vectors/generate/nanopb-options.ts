// Reads a nanopb .options file. Each line is a pattern for names, and then options in text format.
import { suggestIfTypo } from "../../../support/options.ts";
import { printable, quote } from "../../../support/printable.ts";
import { integerOf } from "../../../syntax/literals.ts";
import { invalidOption } from "../../error.ts";

/** The options that bear on what a field can hold. Booleans and enums are kept as their numbers. */
export type NanopbOptions = Partial<Record<keyof typeof WORDS, number>>;

export interface NanopbRule {
  pattern: RegExp;
  isForFile: boolean;
  options: NanopbOptions;
}

export const FT_IGNORE = 3;
export const FT_INLINE = 5;

const BOOLEAN = { true: 1, True: 1, t: 1, false: 0, False: 0, f: 0 };

/** The words that each option takes. One with none takes a count. */
const WORDS = {
  max_size: undefined,
  max_length: undefined,
  max_count: undefined,
  fixed_length: BOOLEAN,
  fixed_count: BOOLEAN,
  int_size: { IS_DEFAULT: 0, IS_8: 8, IS_16: 16, IS_32: 32, IS_64: 64 },
  type: { FT_DEFAULT: 0, FT_CALLBACK: 1, FT_STATIC: 2, FT_IGNORE, FT_POINTER: 4, FT_INLINE },
};

export function readNanopbOptions(text: string): NanopbRule[] {
  const code = text.replace(/\/\*[\s\S]*?\*\/|(?:\/\/|#).*/g, (comment) => comment.replace(/[^\r\n]+/g, " "));
  return code.split(/\r\n?|\n/).flatMap((line, index) => {
    const refuse = (problem: string) => invalidOption(`line ${index + 1} of the nanopb options: ${problem}`);
    const [, name, rest] = /^(\S*)\s*(.*)$/s.exec(line.trim()) as string[];
    if (!name) return [];
    if (!rest) throw refuse(`expected a space and options after ${quote(name)}, such as max_size:16`);
    return {
      pattern: patternOf(name, refuse),
      isForFile: name.endsWith(".proto"),
      options: readSettings(rest, refuse),
    };
  });
}

function readSettings(text: string, refuse: (problem: string) => Error): NanopbOptions {
  const setting = /(\w+)\s*:\s*((?:"(?:\\.|[^"\\])*"\s*|'(?:\\.|[^'\\])*'\s*)+|\[[^\]]*\]|[\w.+-]+)\s*[,;]?\s*/y;
  const options: NanopbOptions = {};
  while (setting.lastIndex < text.length) {
    const rest = text.slice(setting.lastIndex);
    const [, name, word] = setting.exec(text) ?? [];
    if (!name) throw refuse(`expected an option such as max_size:16, found ${quote(rest)}`);
    if (!Object.hasOwn(WORDS, name)) {
      // nanopb keeps gaining options, but a typo for one of these would silently lift a limit.
      const hint = suggestIfTypo(name, Object.keys(WORDS));
      if (hint) throw refuse(`there is no option ${quote(name)}${hint}`);
      continue;
    }
    const words: Record<string, number> | undefined = WORDS[name as keyof NanopbOptions];
    const value = Number(words && Object.hasOwn(words, word) ? words[word] : integerOf(word));
    if (words ? !Object.values(words).includes(value) : !(value < 2 ** 31)) {
      const expected = words ? `one of ${Object.keys(words).join(", ")}` : "a whole number from 0 to 2^31 - 1";
      throw refuse(`${name} must be ${expected}, found ${printable(word)}`);
    }
    options[name as keyof NanopbOptions] = value;
  }
  return options;
}

/** A shell pattern, in which `*` also matches dots. */
function patternOf(glob: string, refuse: (problem: string) => Error): RegExp {
  const source = glob.replace(/\[(!?)([^\]]+)\]|\*+|\W/g, (token, not, set) => {
    if (set) return `[${not ? "^" : ""}${set.replace(/[\\^]/g, "\\$&")}]`;
    if (token[0] === "*") return ".*";
    return token === "?" ? "." : `\\${token}`;
  });
  try {
    return new RegExp(`^${source}$`);
  } catch {
    throw refuse(`the pattern ${quote(glob)} has a range that runs backwards`);
  }
}
