// A long list of unpacked numbers would be an object for each number, and collecting those costs more than comparing
// them. So numbers that follow one another are held as one "stretch": the first of them, with the `end` of the last.
import { concatBytes, equalBytes } from "../../bytes/view.ts";
import { isRun, type Occurrence, occurrencesIn } from "../../codec/occurrences.ts";
import { acceptsRun, acceptsValue, kindOfType } from "../../codec/reflect.ts";
import type { FieldInfo } from "../../codec/types.ts";
import { cached } from "../../support/cached.ts";
import { readItems } from "../../wire/packed.ts";
import type { ScalarValue } from "../../wire/scalar-types.ts";

/** How many numbers of a run are read at a time. */
const BATCH = 256;

export function joinStretches(occurrences: Iterable<Occurrence>): Occurrence[] {
  const joined: Occurrence[] = [];
  for (const item of occurrences) {
    const last = joined.at(-1);
    const follows = last?.end === item.start && last.field === item.field && last.wireType === item.wireType;
    if (follows && item.field && acceptsRun(item.field) && !isRun(item)) last.end = item.end;
    else joined.push(item);
  }
  return joined;
}

/** The occurrences of a repeated number, one by one again. */
export function splitStretches(stretches: Occurrence[], field: FieldInfo): Iterable<Occurrence> {
  const ranges = stretches.map(({ bytes, start, end }) => ({ bytes, valueStart: start, valueEnd: end }));
  return occurrencesIn(ranges, { name: field.name, fields: fieldAlone(field) }, 0);
}

const fieldAlone = /* @__PURE__ */ cached((field: FieldInfo) => [field]);

/** The numbers that the field's list takes from its stretches and runs, in order. */
export function* numbersIn(stretches: Occurrence[], field: FieldInfo): Generator<ScalarValue> {
  const kind = kindOfType(field.type);
  for (const { bytes, valueStart, valueEnd } of splitStretches(stretches, field)) {
    const run = { source: bytes, offset: valueStart, end: valueEnd };
    while (run.offset < run.end) {
      for (const number of readItems(run, kind, BATCH)) if (acceptsValue(field.type, number)) yield number;
    }
  }
}

/** The wire type of each occurrence, which says how the numbers are packed. */
export function* wireTypesIn(stretches: Occurrence[], field: FieldInfo): Generator<number> {
  for (const { wireType } of splitStretches(stretches, field)) yield wireType;
}

/** Reads two sequences side by side, and keeps neither. As in decoded values, every NaN is the same and -0 is not 0. */
export function compareSequences(a: Iterator<unknown>, b: Iterator<unknown>): { areSame: boolean; counts: number[] } {
  const counts = [0, 0];
  let areSame = true;
  for (let x = a.next(), y = b.next(); !x.done || !y.done; x = a.next(), y = b.next()) {
    if (!x.done) counts[0]++;
    if (!y.done) counts[1]++;
    areSame &&= Object.is(x.value, y.value);
  }
  return { areSame, counts };
}

/** Whether one field has the same bytes on both sides, wherever other fields cut it into stretches. */
export function sameWhenJoined(a: Occurrence[], b: Occurrence[]): boolean {
  const sizeOf = (side: Occurrence[]): number => side.reduce((size, { start, end }) => size + end - start, 0);
  const join = (side: Occurrence[]): Uint8Array =>
    concatBytes(side.map(({ bytes, start, end }) => bytes.subarray(start, end)));
  return sizeOf(a) === sizeOf(b) && equalBytes(join(a), join(b));
}
