// A result that is too large for the platform to hold must be `too-large`, like one that is over a limit of ours.

/** The longest string that V8 makes. Beyond it, Chromium's `TextDecoder` returns "" and throws nothing. */
export const MAX_TEXT_LENGTH = 536_870_888;
export const TEXT_TOO_LONG = "the text is longer than a string can be, 536870888 characters";

/** The error class of the caller's own layer. */
type TooLargeClass = new (code: "too-large", reason: string) => Error;

/** How V8, JavaScriptCore and Firefox refuse to make a string, an array or a Map. */
const REFUSAL =
  /^(Range|Internal)Error: .*(Invalid (string|(typed )?array) length|allocation|maximum size|Out of memory)/;

/** Runs work that builds one large result, and reports a result that cannot be held as `too-large`. */
export function guardSize<Result>(LayerError: TooLargeClass, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { name, message, code } = Object(error);
    if (code === "ERR_STRING_TOO_LONG" || message === TEXT_TOO_LONG) throw new LayerError("too-large", TEXT_TOO_LONG);
    if (!REFUSAL.test(`${name}: ${message}`)) throw error;
    throw new LayerError("too-large", `the result is larger than this platform can hold: ${message}`);
  }
}
