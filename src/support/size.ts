// A result that is too large for the platform to hold must be `too-large`, like one that is over a limit of ours.

/** The longest string that V8 makes. Beyond it, Chromium's `TextDecoder` returns "" and throws nothing. */
export const MAX_TEXT_LENGTH = 536_870_888;
export const TEXT_TOO_LONG = "the text is longer than a string can be, 536870888 characters";

/** V8 ends the process if an array needs room for 2^27 items, and a full array grows by half. */
export const MAX_GROWN_ITEMS = 89_000_000;

/** A long packed run is counted first, so its array never grows. */
export const MAX_RUN_ITEMS = 115_000_000;

/** The error class of the caller's own layer. */
type TooLargeClass = new (code: "too-large", reason: string) => Error;

/** How V8, JavaScriptCore and Firefox refuse to make a string, an array or a Map. */
const REFUSAL =
  /^(Range|Internal)Error: .*(Invalid (string|(typed )?array) length|allocation|maximum size|Out of memory)/;

/** `push` for work inside `guardSize`. It throws where V8 would end the process. */
export function pushItem<Item>(list: Item[], item: Item): void {
  if (list.length >= MAX_GROWN_ITEMS) throw new RangeError("Invalid array length");
  list.push(item);
}

/** Says what could not be held, if that is what the error is about. */
export function sizeProblemOf(error: unknown): string | undefined {
  const { name, message, code } = Object(error);
  if (code === "ERR_STRING_TOO_LONG" || message === TEXT_TOO_LONG) return TEXT_TOO_LONG;
  return REFUSAL.test(`${name}: ${message}`)
    ? `the result is larger than this platform can hold: ${message}`
    : undefined;
}

/** Runs work that builds one large result, and reports a result that cannot be held as `too-large`. */
export function guardSize<Result>(LayerError: TooLargeClass, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const problem = sizeProblemOf(error);
    throw problem ? new LayerError("too-large", problem) : error;
  }
}
