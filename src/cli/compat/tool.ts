// What is known of another tool: its flags, and which of our commands does its work.
import type { Options, Values } from "../core/command.ts";
import type { Syntax } from "./flag-syntax.ts";

/** barewire's options by long name. A list repeats its option, and `false` or `undefined` leaves it out. */
export type TranslatedOptions = Record<string, string | readonly string[] | boolean | undefined>;

/** The barewire command that does the work of another tool's command line. */
export interface Translation {
  command: string;
  options?: TranslatedOptions;
  args?: readonly string[];
}

export interface Tool<Flags extends Options = Options> {
  /** What follows the tool's name. */
  usage: string;
  about: string;
  syntax: Syntax;
  /** The flags that are translated. A switch that was turned off has the value `false`. */
  flags: Flags;
  /** Why each of its other flags is refused. A name may start with `*`, which stands for any text. */
  refused?: Record<string, string>;
  examples: string[];
  translate(args: string[], flags: Values<Flags>): Translation | Promise<Translation>;
  /** The tool's exit code for a failure that has this one in barewire. Without it, the two are the same. */
  exitCode?(ours: number): number;
}

/** Gives `translate` the types of the flags. */
export function defineTool<const Flags extends Options>(tool: Tool<Flags>): Tool {
  return tool as Tool;
}
