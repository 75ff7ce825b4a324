// With `maxDepth` in the thousands, the call stack ends before the limit does. That must be `too-deep` as well.

/** The error class of the caller's own layer. */
type TooDeepClass = new (code: "too-deep", reason: string) => Error;

/** Shallower input cannot come near the stack's end, and pays nothing for `checkStack`. */
const SHALLOW_DEPTH = 128;
const CALLS_PER_PROBE = 32;
/** As arguments, these take 96 kB: room for the levels until the next probe, and for compiling a regular expression. */
const PROBE_ARGUMENTS = 12_288;

let callCount = 0;
let probeArguments: number[] | undefined;

/**
 * Overflows the stack early, if it is nearly full. Recursion that may run a regular expression calls this at each
 * level, because Node 20 aborts, beyond any catch, when the stack ends while it compiles one.
 */
export function checkStack(depth = SHALLOW_DEPTH): void {
  if (depth < SHALLOW_DEPTH || ++callCount < CALLS_PER_PROBE) return;
  callCount = 0;
  probeArguments ??= new Array(PROBE_ARGUMENTS).fill(0);
  // Any function would do.
  Reflect.apply(Boolean, undefined, probeArguments);
}

/**
 * Whether the engine ran out of call stack. Firefox throws an InternalError, and V8 a SyntaxError if it was compiling
 * a regular expression. This may run on a full stack, so it has no regular expression itself.
 */
export function isStackOverflow(error: unknown): boolean {
  const { name, message } = Object(error);
  if (name === "SyntaxError") return message.endsWith("Stack overflow") || message.endsWith("stack size exceeded");
  return (name === "RangeError" && message.includes("stack")) || message === "too much recursion";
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
