/** Each step of `within` builds a new error, so a path without a limit would take quadratic time. */
const MAX_PATH_STEPS = 500;

/** A limit that was passed: the option that raises it, and the value that it had. */
export interface Limit {
  readonly option: string;
  readonly value: number;
}

/** The optional properties that every `BarewireError` can have. */
export interface ErrorFacts {
  cause?: unknown;
  limit?: Limit;
}

export function timeoutFacts(timeoutMs: number): ErrorFacts {
  return { limit: { option: "timeoutMs", value: timeoutMs } };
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

  /** @internal Only an error that names a field has this. It returns the same error with another path. */
  withPath?(path: string): Error;

  /** @internal The class's name, which no minifier changes and no other library has. Each public subclass sets it. */
  static get barewireName(): string {
    return "BarewireError";
  }

  /**
   * @internal A program that loads the package by both `import` and `require` has two copies of each class. This
   * makes `instanceof` hold for the errors of either. A user's subclass gets only the ordinary check.
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore-start lint/complexity/noThisInStatic: `this` is the class to the right of `instanceof`
    if (super[Symbol.hasInstance](value)) return true;
    const name = (value as { constructor?: typeof BarewireError } | undefined)?.constructor?.barewireName;
    if (name === undefined || !Object.hasOwn(this, "barewireName")) return false;
    return this === BarewireError || this.barewireName === name;
    // biome-ignore-end lint/complexity/noThisInStatic: as above
  }
}

const stepCounts = /* @__PURE__ */ new WeakMap<Error, number>();

/**
 * The same error with `step` put at the front of its path. Each level of nesting catches and rethrows through this,
 * so no path is built while all goes well. Errors that have no path pass through unchanged. A very long path keeps
 * its innermost steps, after "(...)".
 */
export function within(step: string | number, error: unknown): unknown {
  if (!(error instanceof BarewireError && error.withPath)) return error;
  const count = stepCounts.get(error) ?? 0;
  if (count > MAX_PATH_STEPS) return error;
  const { path = "" } = error as { path?: string };
  const dot = path && path[0] !== "[" ? "." : "";
  const outer = error.withPath((count < MAX_PATH_STEPS ? step : "(...)") + dot + path);
  stepCounts.set(outer, count + 1);
  return outer;
}
