// The numbers and names that a message or an enum sets aside.
import { quote } from "../../support/printable.ts";
import type { NumberRange } from "../descriptor.ts";
import { type EnumSymbol, fault, type MessageSymbol } from "../link/symbols.ts";
import { rangeBefore, sortRanges } from "../ranges.ts";

export type RangeFinder = (number: number) => NumberRange | undefined;

/** Returns a function that finds the range that holds a number. Throws if a range is empty or overlaps another. */
export function rangeFinder(owner: MessageSymbol | EnumSymbol, ranges: readonly NumberRange[]): RangeFinder {
  // Only an enum's range includes its end.
  const lastOf = ({ end }: NumberRange): number => (owner.kind === "enum" ? end : end - 1);
  const sorted = sortRanges(ranges);
  for (const [index, range] of sorted.entries()) {
    const refuse = (problem: string): Error => fault({ ...owner, proto: range }, "name", problem);
    if (!(range.start <= lastOf(range))) throw refuse(`the range from ${range.start} ends before it starts`);
    if (owner.kind === "message" && range.start < 1) throw refuse("field numbers start at 1");
    if (index > 0 && range.start <= lastOf(sorted[index - 1])) {
      throw refuse(`the number ${range.start} is in two ranges`);
    }
  }
  return (number) => {
    const range = rangeBefore(sorted, number);
    return range && number <= lastOf(range) ? range : undefined;
  };
}

/** Throws if a name is reserved twice. */
export function reservedNamesOf(owner: MessageSymbol | EnumSymbol): Set<string> {
  const names = new Set<string>();
  for (const name of owner.proto.reservedName) {
    if (names.has(name)) throw fault(owner, "name", `the name ${quote(name)} is reserved twice`);
    names.add(name);
  }
  return names;
}
