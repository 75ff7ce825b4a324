// A packed run is one LEN value that holds numbers with no tags between them. The schema gives their type, which is
// called their `kind` here, and `readScalar` and `writeScalar` handle one number of that kind.
//
//   22 04 03 8e 02 07   field 4, four bytes: 3, 270, 7

import type { Output } from "../bytes/output.ts";
import { viewOf } from "../bytes/view.ts";
import { within } from "../support/error.ts";
import { MAX_GROWN_ITEMS } from "../support/size.ts";
import { invalidValue } from "./error.ts";
import { listFor, readVarints32, writeVarints32 } from "./fast/packed.ts";
import { fixedWidthOf } from "./fixed.ts";
import type { Input } from "./input.ts";
import { beginLength, endLength, readValueEnd } from "./length.ts";
import { isVarint32, type Kind, type ScalarValue, wireTypeOfKind } from "./scalar-types.ts";
import { readScalar, writeScalar } from "./scalars.ts";
import { VARINT, type WireType } from "./tag.ts";
import { varintEnd } from "./varint.ts";

/** Reads one number of a run. It is `readScalar`, unless a field wants its numbers in another form. */
export type ReadNumber = typeof readScalar;

/** Reads numbers until the bytes end. Each number shows where it ends, so a run needs no count. */
export function readNumbers(run: Input, kind: Kind, read: ReadNumber = readScalar): ScalarValue[] {
  // An array cannot grow to every size, so a huge one gets all its room at once.
  const values: ScalarValue[] = run.end - run.offset > MAX_GROWN_ITEMS ? listFor(run, wireTypeOfKind(kind)) : [];
  for (let index = 0; run.offset < run.end; index++) values[index] = read(run, kind);
  return values;
}

/** Reads a run's length, and then its numbers. `readVarints32` is a fast path for `readNumbers`. */
export function readPacked(input: Input, kind: Kind, read?: ReadNumber): ScalarValue[] {
  const outerEnd = input.end;
  const runEnd = readValueEnd(input);
  // Until `finally`, the input ends with the run, so that a number that is cut short cannot reach into the next field.
  input.end = runEnd;
  try {
    return isVarint32(kind) ? readVarints32(input, kind) : readNumbers(input, kind, read);
  } finally {
    // A caller that catches an error can still go on to the next field.
    input.offset = runEnd;
    input.end = outerEnd;
  }
}

/** Writes a run's length and its numbers, without its tag. `within` adds a bad number's index to the error. */
export function writePacked(output: Output, kind: Kind, values: ArrayLike<unknown>): void {
  const start = beginLength(output);
  // The fast path `writeVarints32` returns how many numbers it wrote, and the plain loop writes the rest.
  let index = isVarint32(kind) ? writeVarints32(output, kind, values) : 0;
  try {
    for (; index < values.length; index++) writeScalar(output, kind, values[index]);
  } catch (error) {
    throw within(`[${index}]`, error);
  }
  endLength(output, start);
}

/** Takes an array or a typed array, and nothing that only has a length, such as a string. */
export function checkList(values: unknown): ArrayLike<unknown> {
  if (Array.isArray(values)) return values;
  // `viewOf` refuses a typed array that looks empty because `postMessage` took its memory.
  if (viewOf(values) && "length" in (values as object)) return values as ArrayLike<unknown>;
  throw invalidValue("an array", values);
}

/**
 * For tools such as `barewire explain`: tells `visit` where each number of a run lies, until `visit` returns false.
 * It never throws. Its own result is false only if it meets a number that is cut short or too long.
 */
export function walkRun(
  bytes: Uint8Array,
  start: number,
  end: number,
  wireType: WireType,
  visit: (itemStart: number, itemEnd: number) => unknown,
): boolean {
  for (let offset = start; offset < end; ) {
    const itemEnd = wireType === VARINT ? varintEnd(bytes, offset, end) : offset + fixedWidthOf(wireType);
    if (itemEnd < 0 || itemEnd > end) return false;
    if (visit(offset, itemEnd) === false) break;
    offset = itemEnd;
  }
  return true;
}
