import { BarewireError } from "../../support/error.ts";
import { note } from "../io/print.ts";
import type { Options } from "./command.ts";
import { COMMON_FLAGS, messageOf } from "./error-message.ts";

/** Prints the error to stderr and sets the exit code. `name` and `options` belong to the command that failed. */
export function reportFailure(error: unknown, name: string, options: Options = {}): void {
  const isUsage = error instanceof BarewireError && error.code === "invalid-option";
  const ownFlags = Object.fromEntries(Object.entries(COMMON_FLAGS).filter(([, flag]) => flag in options));
  process.exitCode = isUsage ? 2 : 1;
  note(`barewire: ${messageOf(error, ownFlags)}`);
  if (isUsage) note(`See "${name} --help".`);
}
