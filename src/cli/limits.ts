// The library names a limit by its option, and the command by its flag.
import type { BarewireError } from "../support/error.ts";
import type { Options } from "./command.ts";

/** Flags, without their dashes, by the library's option that each sets. */
type LimitFlags = Record<string, string | undefined>;

const COMMON_FLAGS = { maxBytes: "max-bytes", maxDepth: "max-depth", timeoutMs: "timeout" };

/** Those of the common flags that a command has. */
export function limitFlagsOf(options: Options): LimitFlags {
  return Object.fromEntries(Object.entries(COMMON_FLAGS).filter(([, flag]) => flag in options));
}

/** An error's message. If a limit was passed, it names the flag that raises it, or nothing if there is none. */
export function messageOf(error: unknown, flags: LimitFlags = {}): string {
  const { message, limit } = error as BarewireError;
  if (!limit) return String(message ?? error);
  // The message ends in the option's name. The `error` of an explanation is plain data, and has no `problem`.
  const { problem = message.slice(0, -` (${limit.option})`.length) } = error as BarewireError;
  const flag = flags[limit.option];
  return flag ? `${problem} (--${flag})` : problem;
}
