// With `maxDepth` in the thousands, the call stack ends before the limit does. That must be `too-deep` as well.

/** The error class of the caller's own layer. */
type TooDeepClass = new (code: "too-deep", reason: string) => Error;

/** Whether the engine ran out of call stack. Firefox says "too much recursion", and the others name the stack. */
export function isStackOverflow(error: unknown): boolean {
  return /^(Range|Internal)Error: .*(stack|recursion)/.test(`${error}`);
}

/** Turns a stack overflow into `too-deep`, and keeps other errors. */
export function explainOverflow(error: unknown, LayerError: TooDeepClass): unknown {
  return isStackOverflow(error) ? new LayerError("too-deep", "nesting is deeper than the call stack allows") : error;
}

/** Runs recursive work, and reports a stack overflow as `too-deep`. */
export function guardStack<Result>(LayerError: TooDeepClass, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw explainOverflow(error, LayerError);
  }
}
