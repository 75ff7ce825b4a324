import { BarewireError } from "../../support/error.ts";
import { note } from "../io/print.ts";
import type { Options } from "./command.ts";
import { limitFlagsOf, messageOf } from "./error-message.ts";

/** Prints the error to stderr and sets the exit code. `name` and `options` belong to the command that failed. */
export function reportFailure(error: unknown, name: string, options: Options = {}): void {
  const isUsage = error instanceof BarewireError && error.code === "invalid-option";
  process.exitCode = isUsage ? 2 : 1;
  note(`barewire: ${messageOf(error, limitFlagsOf(options))}`);
  if (isUsage) note(`See "${name} --help".`);
}
