// The checks of every options object. Without them, a mistyped option could silently turn off a deadline or a limit.
import { describe } from "./describe.ts";
import { didYouMean, fold, suggest } from "./nearest.ts";

/** Makes the error of the caller's own layer. */
export type Refuse = (problem: string) => Error;

/**
 * Refuses a key that is a likely typo for one of `names`. Other keys are ignored, as programs pass whole
 * configuration objects, and so is a non-object, such as the index that `list.map(Type.decode)` passes.
 * `isForOtherUse` spares a key that only looks like a typo.
 */
export function checkOptions(
  options: unknown,
  names: readonly string[],
  refuse: Refuse,
  isForOtherUse?: (key: string, value: unknown) => boolean,
): void {
  if (typeof options !== "object") return;
  const given = options as Record<string, unknown>;
  for (const key in given) {
    if (names.includes(key)) continue;
    // Beside the real option, a similar key is meant for something else.
    const meant = names.find((name) => isTypo(key, name) && given[name] === undefined);
    if (!meant || given[key] === undefined || isForOtherUse?.(key, given[key])) continue;
    throw refuse(noOption(key) + didYouMean(meant));
  }
}

/** Refuses every key that is not one of `names`. */
export function checkOnlyOptions(options: unknown, names: readonly string[], refuse: Refuse): void {
  if (typeof options !== "object" || options === null) throw refuse("expected an object of options");
  const stray = Object.keys(options).find((key) => !names.includes(key));
  if (stray !== undefined) throw refuse(noOption(stray) + suggest(stray, names));
}

/** A limit is 0 or more, and may be Infinity. NaN would pass every comparison with it. */
export function checkLimit(name: string, value: number, refuse: Refuse): number {
  // Comparing a symbol, or some objects, would throw a TypeError.
  if (typeof value !== "symbol" && Object(value) !== value && value >= 0) return value;
  throw refuse(`${name} must be a number of 0 or more, found ${describe(value)}`);
}

export function checkPositive(name: string, value: number, refuse: Refuse): number {
  if (typeof value === "number" && value > 0) return value;
  throw refuse(`${name} must be a number above 0`);
}

/** Like `suggest`, but only for a name that `word` is a likely typo for. */
export function suggestIfTypo(word: string, names: readonly string[]): string {
  return didYouMean(names.find((name) => isTypo(word, name)));
}

function noOption(key: string): string {
  return `there is no option ${JSON.stringify(key)}`;
}

/**
 * Whether two names differ only in case, dashes or a unit of time, by two swapped letters, or by one wrong, missing or
 * extra letter. That is stricter than `nearest`, which would take an unrelated `cert` for `port`.
 */
function isTypo(key: string, name: string): boolean {
  const [a, b] = [key, name].map((word) => fold(word).replace(/(ms|millis|sec(ond)?s?)$/, ""));
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restMatches = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  if (a === b || (a[at] === b[at + 1] && a[at + 1] === b[at] && restMatches(2, 2))) return true;
  // One letter turns a short name into another word: `url` into `uri`.
  return name.length > 3 && (restMatches(1, 1) || restMatches(1, 0) || restMatches(0, 1));
}

/** For an option that is a function. It may be left out. */
export function checkFunction(name: string, value: unknown, refuse: Refuse): void {
  if (value == null || typeof value === "function") return;
  throw refuse(`${name} must be a function, found ${describe(value)}`);
}

/** A signal may be left out. It is not checked with `instanceof`, as it may be a polyfill's or another realm's. */
export function checkSignal(signal: AbortSignal | undefined, refuse: Refuse): AbortSignal | undefined {
  if (signal == null || typeof signal.addEventListener === "function") return signal;
  throw refuse(`signal must be an AbortSignal, found ${describe(signal)}`);
}

/** A URL that was given as text or as an object, as text. Anything else gives "", which is no URL. */
export function urlText(url: string | URL | undefined): string {
  const text = typeof url === "object" ? url?.href : url;
  return typeof text === "string" ? text : "";
}
