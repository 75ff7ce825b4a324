/** A limit that was passed: the option that raises it, and the value that it had. */
export interface Limit {
  readonly option: string;
  readonly value: number;
}

export interface ErrorFacts {
  cause?: unknown;
  limit?: Limit;
}

/**
 * The base of every error that barewire throws. Each layer has one subclass, whose codes are stable.
 * @example if (error instanceof BarewireError && error.limit) console.log(`raise ${error.limit.option}`);
 */
export class BarewireError<Code extends string = string> extends Error {
  /** Set when the cause is a limit that an option can raise. */
  declare readonly limit?: Limit;
  /** @internal With a limit, the message without the option's name. The command puts its own flag there. */
  declare readonly problem?: string;

  constructor(
    readonly code: Code,
    text: string,
    facts: ErrorFacts = {},
  ) {
    const { limit } = facts;
    // The message ends with the limit's option, once, even if the text comes from an error that named it already.
    const ending = limit ? ` (${limit.option})` : "";
    const problem = text.replace(ending, "");
    // Error reads only `cause` from the facts.
    super(problem + ending, facts);
    if (limit) Object.assign(this, { limit, problem });
  }
}

/** Whether the engine ran out of call stack. Firefox says "too much recursion", and the others name the stack. */
export function isStackOverflow(error: unknown): boolean {
  return /^(Range|Internal)Error: .*(stack|recursion)/.test(`${error}`);
}
