// Describes another tool: its flags, and how they translate to a barewire command.
import type { Options, Values } from "../core/command.ts";
import type { FlagSyntax } from "./flag-syntax.ts";

/** barewire's options by long name. A list repeats its option, and `false` or `undefined` leaves it out. */
export type TranslatedOptions = Record<string, string | readonly string[] | boolean | undefined>;

/** The barewire command that does the work of another tool's command line. */
export interface Translation {
  command: string;
  options?: TranslatedOptions;
  args?: readonly string[];
}

export interface Tool<Flags extends Options = Options> {
  /** The arguments as the usage line shows them, after the tool's name. */
  usage: string;
  about: string;
  syntax: FlagSyntax;
  /** The flags that are translated. A switch that was turned off has the value `false`. */
  flags: Flags;
  /** Why each of its other flags is refused. A name may start with `*`, which stands for any text. */
  refused?: Record<string, string>;
  examples: string[];
  translate(args: string[], flags: Values<Flags>): Translation | Promise<Translation>;
  /** Maps barewire's exit code for a failure to the tool's. By default they are the same. */
  exitCode?(ours: number): number;
}

/** Returns the tool unchanged. It exists so that TypeScript infers the types of the flags in `translate`. */
export function defineTool<const Flags extends Options>(tool: Tool<Flags>): Tool {
  return tool as Tool;
}
