import { BarewireError } from "../../support/error.ts";

export interface Option {
  readonly help: string;
  /** The placeholder for the value in the help, such as "FILE". An option without a placeholder is a boolean flag. */
  readonly value?: string;
  /** The only values allowed. */
  readonly choices?: readonly string[];
  readonly multiple?: true;
  /** The one-letter name, such as "I" for `-I`. */
  readonly short?: string;
  /** The names that other tools use for this option. */
  readonly aliases?: readonly string[];
}

export type Options = Record<string, Option>;

type ValueOf<One> = One extends { multiple: true }
  ? string[]
  : One extends { choices: readonly (infer Choice)[] }
    ? Choice
    : One extends { value: string }
      ? string
      : boolean;

export type Values<All extends Options> = { [Name in keyof All]?: ValueOf<All[Name]> };

export interface Command<All extends Options = Options> {
  /** The arguments as the usage line shows them, after the command's name. */
  usage: string;
  /** The minimum and maximum number of positional arguments. */
  takes: [min: number, max: number];
  about: string;
  options: All;
  /** Parse options as Go programs do: with one dash or two, and a boolean flag also as `-name=true`. */
  oneDash?: true;
  examples: string[];
  run(args: string[], values: Values<All>): Promise<void>;
}

/** Commands by name. Each is loaded only when it is used. */
export interface Group {
  commands: Record<string, [summary: string, load: () => Promise<{ command: Command | Group | Relay }>]>;
  examples: string[];
}

/** Runs a barewire command and never rejects. After a usage error, it tells the user to see the help of `name`. */
export type Execute = (argv: string[], name?: string) => Promise<void>;

/** A command that runs another command. It parses all of its arguments itself, even `--help` and `--version`. */
export interface Relay {
  relay(argv: string[], execute: Execute): Promise<void>;
}

/** A mistake in the command line, as opposed to bad data. The exit code is 2. */
export class UsageError extends BarewireError<"invalid-option"> {
  constructor(problem: string) {
    super("invalid-option", problem);
  }
}

/** Returns the command unchanged. It exists so that TypeScript infers the types of the option values in `run`. */
export function defineCommand<const All extends Options>(command: Command<All>): Command {
  return command as Command;
}
