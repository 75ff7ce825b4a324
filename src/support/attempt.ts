/** Returns the result of `work`, or undefined if it throws. For a failure whose cause does not matter. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
