// The ways in which other tools spell their flags.
import { UsageError } from "../core/command.ts";

/** A flag's word, taken apart. */
export interface Spelled {
  dashes: string;
  name: string;
  /** The value, if it is in the same word. */
  value?: string;
}

export interface Syntax {
  /** The dashes before a long name in the tool's own documentation. */
  dashes: "-" | "--";
  /** Gives nothing for a word that is no flag. `names` are those that the tool has. */
  split(word: string, names: string[]): Spelled | undefined;
  /** The words after a switch's `=` that turn it on and off. Without them, a switch takes no value. */
  switchValues?: [on: RegExp, off: RegExp];
  /** What turns a switch off when it stands before its name. */
  negation?: string;
  /** Whether a flag leaves the next word alone if that is a flag too. */
  valueIsNoFlag?: true;
  stopsAtArgument?: true;
  /** Otherwise the last value counts. */
  refusesRepeats?: true;
  /** Rewrites the words before they are read. */
  expand?(words: string[]): Promise<string[]>;
}

export function splitAtEquals(word: string): Spelled | undefined {
  const [, dashes, name, value] = /^(--?)([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
  return name === undefined ? undefined : { dashes, name, value };
}

/** Go's flag package. */
export const GO_FLAGS: Syntax = {
  dashes: "-",
  split: splitAtEquals,
  switchValues: [/^(1|t|T|true|True|TRUE)$/, /^(0|f|F|false|False|FALSE)$/],
  stopsAtArgument: true,
};

/** Abseil's flags library. */
export const ABSL_FLAGS: Syntax = {
  dashes: "--",
  split: splitAtEquals,
  switchValues: [/^(1|t|true|y|yes)$/i, /^(0|f|false|n|no)$/i],
  negation: "no",
};

/** Python's argparse, where the start of a name is enough, and a negative number or a phrase is no flag. */
export const ARGPARSE: Syntax = {
  dashes: "--",
  split(word, names) {
    const flag = splitAtEquals(word);
    if (!flag || names.includes(flag.name)) return flag;
    const matches = names.filter((name) => name.startsWith(flag.name));
    if (matches.length > 1) throw new UsageError(`${flag.dashes}${flag.name} could be --${matches.join(" or --")}`);
    if (matches.length === 1) return { ...flag, name: matches[0] };
    return /^-(\.?\d|inf(inity)?$|nan$)| /i.test(word) ? undefined : flag;
  },
  valueIsNoFlag: true,
};
