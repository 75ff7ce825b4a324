// Lists and packed runs. These are wire/packed.ts with a function for each number, where that has a `switch`.
import type { Enumeration } from "../../codec/types.ts";
import { within } from "../../support/error.ts";
import { MAX_GROWN_ITEMS } from "../../support/size.ts";
import { listFor, readVarints32, writeVarints32 } from "../../wire/fast/packed.ts";
import { beginLength, endLength, readValueEnd } from "../../wire/length.ts";
import { appendAll } from "../../wire/limits.ts";
import type { WireType } from "../../wire/tag.ts";
import type { Reading, Unchecked, Writing } from "./types.ts";
import { enumNumber } from "./write.ts";

/** The path of the item that would come next. A full list refuses that item in its message's name, with no step. */
export function nextItem(key: string, list: readonly unknown[] = []): string | undefined {
  return list.length < MAX_GROWN_ITEMS ? `${key}[${list.length}]` : undefined;
}

/** The same error, with a list's index at the front of its path. */
export function withinItem(index: number, error: unknown): unknown {
  return within(`[${index}]`, error);
}

/** Reads a run's length and its numbers, each of which has this wire type. */
export function readRun(input: Reading, read: (input: Reading) => unknown, wireType: WireType): Unchecked[] {
  input.end = readValueEnd(input);
  // An array cannot grow to every size, so a huge one gets all its room at once.
  const values: unknown[] = input.end - input.offset > MAX_GROWN_ITEMS ? listFor(input, wireType) : [];
  for (let index = 0; input.offset < input.end; index++) values[index] = read(input);
  return values;
}

/** A fast path for `readRun`. The kind is 0 for int32, 1 for uint32 and 2 for sint32. */
export function readRun32(input: Reading, kind: 0 | 1 | 2): number[] {
  input.end = readValueEnd(input);
  return readVarints32(input, kind);
}

/** A field's list, with a run after it. */
export function joinRun(list: unknown[] | undefined, run: unknown[]): unknown[] {
  if (list === undefined || list.length === 0) return run;
  appendAll(list, run);
  return list;
}

/** Writes a run's length and its numbers. `kind`, as in `readRun32`, allows a fast path. */
export function writeRun(
  output: Writing,
  values: ArrayLike<unknown>,
  write: (output: Writing, value: unknown) => void,
  kind?: 0 | 1 | 2,
): void {
  const start = beginLength(output);
  let index = kind === undefined ? 0 : writeVarints32(output, kind, values);
  try {
    for (; index < values.length; index++) write(output, values[index]);
  } catch (error) {
    throw withinItem(index, error);
  }
  endLength(output, start);
}

/** `enumNumber` for each item of a list. */
export function enumNumbers(type: Enumeration, values: ArrayLike<unknown>): unknown[] {
  const numbers = [];
  try {
    while (numbers.length < values.length) numbers.push(enumNumber(type, values[numbers.length]));
  } catch (error) {
    throw withinItem(numbers.length, error);
  }
  return numbers;
}
