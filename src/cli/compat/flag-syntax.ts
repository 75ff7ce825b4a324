// The ways in which other tools spell their flags.
import { UsageError } from "../core/command.ts";

/** One argument such as `--name=value`, split into its parts. */
export interface FlagWord {
  dashes: string;
  name: string;
  /** The value, if it is in the same word. */
  value?: string;
}

export interface FlagSyntax {
  /** The dashes before a long name in the tool's own documentation. */
  dashes: "-" | "--";
  /** Returns undefined for a word that is not a flag. `names` are the tool's flags. */
  split(word: string, names: string[]): FlagWord | undefined;
  /** The words after a switch's `=` that turn it on and off. Without them, a switch takes no value. */
  switchValues?: [on: RegExp, off: RegExp];
  /** The prefix that turns a switch off, such as "no" in `--noremotedb`. */
  negation?: string;
  /** Set if a word that looks like a flag is never taken as the value of the flag before it. */
  refusesFlagAsValue?: true;
  /** Set if all the words after the first positional argument are positional too. */
  stopsAtArgument?: true;
  /** Set if giving a flag twice is an error. Otherwise the last value wins. */
  refusesRepeats?: true;
  /** Rewrites the words before they are read. */
  expand?(words: string[]): Promise<string[]>;
}

export function splitAtEquals(word: string): FlagWord | undefined {
  const [, dashes, name, value] = /^(--?)([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
  return name === undefined ? undefined : { dashes, name, value };
}

/** Go's flag package. */
export const GO_FLAGS: FlagSyntax = {
  dashes: "-",
  split: splitAtEquals,
  switchValues: [/^(1|t|T|true|True|TRUE)$/, /^(0|f|F|false|False|FALSE)$/],
  stopsAtArgument: true,
};

/** Abseil's flags library. */
export const ABSL_FLAGS: FlagSyntax = {
  dashes: "--",
  split: splitAtEquals,
  switchValues: [/^(1|t|true|y|yes)$/i, /^(0|f|false|n|no)$/i],
  negation: "no",
};

/** Python's argparse, where a name may be abbreviated. A negative number or a word with a space is not a flag. */
export const ARGPARSE: FlagSyntax = {
  dashes: "--",
  split(word, names) {
    const flag = splitAtEquals(word);
    if (!flag || names.includes(flag.name)) return flag;
    const matches = names.filter((name) => name.startsWith(flag.name));
    if (matches.length > 1) throw new UsageError(`${flag.dashes}${flag.name} could be --${matches.join(" or --")}`);
    if (matches.length === 1) return { ...flag, name: matches[0] };
    return /^-(\.?\d|inf(inity)?$|nan$)| /i.test(word) ? undefined : flag;
  },
  refusesFlagAsValue: true,
};
