// The library's errors name its options, and the command's name its flags.
import { placeParts, type Remedy, type SchemaError } from "../formats/error.ts";
import type { BarewireError } from "../support/error.ts";
import type { Options } from "./command.ts";

/** Flags, without their dashes, by the library's option that each sets. */
type LimitFlags = Record<string, string | undefined>;

export const JSON_FLAGS = { protoNames: "proto-names", types: "proto" };
const COMMON_FLAGS = { maxBytes: "max-bytes", maxDepth: "max-depth", timeoutMs: "timeout", ...JSON_FLAGS };

/** Those of the common flags that a command has. */
export function limitFlagsOf(options: Options): LimitFlags {
  return Object.fromEntries(Object.entries(COMMON_FLAGS).filter(([, flag]) => flag in options));
}

/** An error in one message of a stream. */
class StreamError extends Error {
  constructor(index: number, cause: unknown) {
    super(`message ${index + 1}`, { cause });
  }
}

export function inMessage(index: number, error: unknown): Error {
  return new StreamError(index, error);
}

/** An error's message. Where an option would help, it names the flag for that, or nothing if there is none. */
export function messageOf(error: unknown, flags: LimitFlags = {}): string {
  if (error instanceof StreamError) return `${error.message}: ${messageOf(error.cause, flags)}`;
  const { message, limit, remedy } = error as SchemaError;
  if (remedy) return [...placeParts(error as SchemaError), remedy.problem].join(": ") + remedyText(remedy, flags);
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
