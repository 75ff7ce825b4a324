// Fields that a type does not declare are kept as bytes in `$unknown`, and written back after all the others.
import { finishOutput, type Output, takeBuffer, writeRaw } from "../bytes/output.ts";
import { viewOf } from "../bytes/view.ts";
import { within } from "../support/error.ts";
import { invalidValue, WireError } from "../wire/error.ts";
import { viewAt } from "../wire/fast/source-cache.ts";
import type { Input } from "../wire/input.ts";
import { writeInt32 } from "../wire/scalars.ts";
import { skipValue } from "../wire/skip.ts";
import { nextTag } from "../wire/tag.ts";
import { writeVarint32 } from "../wire/varint.ts";
import type { AnyMessage } from "./types.ts";

export interface KeepingUnknown extends Input {
  /** The last stretch of unknown fields, which may still grow, and so is not yet in its message. */
  openUnknown?: { message: AnyMessage; start: number; end: number };
}

/** Keeps the field from `start` to `input.offset`. If it directly follows another unknown field, one view holds both. */
export function keepUnknown(input: KeepingUnknown, message: AnyMessage, start: number): void {
  const open = input.openUnknown;
  if (open !== undefined && open.message === message && open.end === start) {
    open.end = input.offset;
  } else {
    closeUnknown(input);
    input.openUnknown = { message, start, end: input.offset };
  }
}

/** Adds the open stretch of unknown fields to its message. */
export function closeUnknown(input: KeepingUnknown): void {
  const open = input.openUnknown;
  if (open !== undefined) addUnknown(open.message, viewAt(input, open.start, open.end));
  input.openUnknown = undefined;
}

function addUnknown(message: AnyMessage, fields: Uint8Array): void {
  if (message.$unknown === undefined) message.$unknown = [fields];
  else message.$unknown.push(fields);
}

/** Returns the numbers of a run that a closed enum has. The others become unknown fields, each under its own `tag`. */
export function keepKnownNumbers(
  input: KeepingUnknown,
  message: AnyMessage,
  tag: number,
  run: number[],
  isKnown: (number: number) => boolean,
): number[] {
  if (run.every(isKnown)) return run;
  const output = { buffer: takeBuffer(), length: 0 };
  for (const number of run.filter((number) => !isKnown(number))) {
    writeVarint32(output, tag);
    writeInt32(output, number);
  }
  closeUnknown(input);
  addUnknown(message, finishOutput(output));
  return run.filter(isKnown);
}

/** Checks and writes the value of `$unknown`. */
export function writeUnknown(output: Output, runs: unknown): void {
  if (!Array.isArray(runs)) throw within("$unknown", invalidValue("an array", runs));
  for (const run of runs) {
    const bytes = viewOf(run);
    if (!bytes) throw within("$unknown", invalidValue("bytes", run));
    writeRaw(output, bytes);
  }
}

/** A group has no length, so its end can be found only if its unknown bytes are whole fields. */
export function checkUnknownInGroup({ $unknown }: AnyMessage): void {
  if ($unknown === undefined || $unknown === null) return;
  const joined = { buffer: new Uint8Array(0), length: 0 };
  writeUnknown(joined, $unknown);
  const input = { source: joined.buffer, offset: 0, end: joined.length };
  try {
    while (input.offset < input.end) skipValue(input, nextTag(input, 0), 0, Infinity);
  } catch (error) {
    /* v8 ignore next -- @preserve: any other error is a stack overflow, which no test can place at this very call */
    if (!(error instanceof WireError)) throw error;
    throw within("$unknown", new WireError("invalid-value", "expected whole fields in a group"));
  }
}
