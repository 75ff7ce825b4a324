import type { NumberRange } from "./descriptor.ts";

/** The last range that starts at or before `number`. The ranges are in the order of their starts. */
export function rangeBefore(sorted: readonly NumberRange[], number: number): NumberRange | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].start <= number) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}

export function sortRanges(ranges: readonly NumberRange[]): readonly NumberRange[] {
  // Most lists are short and in order, and `sort` allocates about a kilobyte for any list.
  const isSorted = ranges.every(({ start }, index) => index === 0 || ranges[index - 1].start <= start);
  return isSorted ? ranges : ranges.toSorted((a, b) => a.start - b.start);
}
