// Rewrites the library's error messages, so that they name a command-line flag instead of a library option.
import { placeParts, type Remedy, SchemaError } from "../../formats/error.ts";
import type { BarewireError } from "../../support/error.ts";

/** Maps a library option to the flag that sets it, without the dashes. */
type LimitFlags = Record<string, string | undefined>;

export const JSON_FLAGS = { protoNames: "proto-names", types: "proto" };
export const COMMON_FLAGS = { maxBytes: "max-bytes", maxDepth: "max-depth", timeoutMs: "timeout", ...JSON_FLAGS };

/** An error in one message of a stream. */
export class StreamError extends Error {
  constructor(index: number, cause: unknown) {
    super(`message ${index + 1}`, { cause });
  }
}

/** Returns an error's message. An option that the message suggests becomes its flag, or is dropped if it has none. */
export function messageOf(error: unknown, flags: LimitFlags = {}): string {
  if (error instanceof StreamError) return `${error.message}: ${messageOf(error.cause, flags)}`;
  if (error instanceof SchemaError && error.remedy) {
    return [...placeParts(error), error.remedy.problem].join(": ") + remedyText(error.remedy, flags);
  }
  const { message, limit } = error as BarewireError;
  if (!limit) return String(message ?? error);
  // The message ends in the option's name. The `error` of an explanation is plain data, and has no `problem`.
  const { problem = message.slice(0, -` (${limit.option})`.length) } = error as BarewireError;
  const flag = flags[limit.option];
  return flag ? `${problem} (--${flag})` : problem;
}

function remedyText({ option, isWanted }: Remedy, flags: LimitFlags): string {
  const flag = flags[option];
  if (!flag) return "";
  if (option === "types") return `; add the file that declares it with --${flag} or --protoset`;
  return `; ${isWanted ? "use" : "leave out"} --${flag}`;
}
