// A packed run is one LEN value that holds numbers with no tags between them.
//
//   22 04 03 8e 02 07   field 4, four bytes: 3, 270, 7

import { type Output, reserve } from "../bytes/output.ts";
import { viewOf } from "../bytes/view.ts";
import { describe } from "../support/describe.ts";
import { within } from "../support/error.ts";
import { invalidValue, WireError } from "./error.ts";
import { fixedWidthOf } from "./fixed.ts";
import type { Input } from "./input.ts";
import { beginLength, endLength, readValueEnd } from "./length.ts";
import { isPackable, isVarint32, Kind, type PackableType, SCALAR_TYPES, type ScalarValue } from "./scalar-types.ts";
import { readScalar, writeScalar } from "./scalars.ts";
import { VARINT, type WireType } from "./tag.ts";
import { putVarint32, readVarint32, varintEnd } from "./varint.ts";
import { unzigzag32, zigzag32 } from "./zigzag.ts";

export function packableKind(type: PackableType): Kind {
  // For so few names, a loop costs less than a call to `indexOf`.
  for (let kind = 0; isPackable(kind); kind++) if (SCALAR_TYPES[kind] === type) return kind;
  const found = typeof type === "string" ? type : describe(type);
  throw new WireError("invalid-value", `only numbers and bool can be packed, not ${found}`);
}

// Reading

/**
 * Tells `visit` where each item of the run from `start` to `end` lies, until it returns false. This is for tools that
 * look at the bytes, and it never throws: the result is false if it met an item that is cut short or too long.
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

/** Reads a run's length, and then its values. */
export function readPacked(input: Input, kind: Kind): ScalarValue[] {
  const outerEnd = input.end;
  const runEnd = readValueEnd(input);
  input.end = runEnd;
  try {
    return isVarint32(kind) ? readVarints32(input, kind) : readItems(input, kind);
  } finally {
    // A `Reader` can then go on after a broken run.
    input.offset = runEnd;
    input.end = outerEnd;
  }
}

/** Reads values up to `run.end`. */
export function readItems(run: Input, kind: Kind, maxCount = Number.POSITIVE_INFINITY): ScalarValue[] {
  const values: ScalarValue[] = [];
  while (run.offset < run.end && values.length < maxCount) values.push(readScalar(run, kind));
  return values;
}

/** A run is read into this array and then copied at its exact size, which costs less than counting first or growing. */
const reusedValues = /* @__PURE__ */ Array.from({ length: 1024 }, () => 0);

/** The array to read a run of varints into. A run has at most as many numbers as bytes. */
function listFor({ source, offset, end }: Input): number[] {
  if (end - offset <= reusedValues.length) return reusedValues;
  let count = 0;
  for (let at = offset; at < end; at++) count += 1 - (source[at] >> 7);
  if (count <= 2 ** 25) return new Array(count);
  // V8 makes a longer `new Array` a slow dictionary, so this one is joined from copies of an empty piece.
  const piece = new Array(2 ** 20);
  return new Array(count % piece.length).concat(...new Array(Math.floor(count / piece.length)).fill(piece));
}

/**
 * A fast path for `readItems`. A uint32 with its top bit set is stored as negative and mended in the copy, as one large
 * number would turn the reused array into doubles for good.
 */
function readVarints32(run: Input, kind: Kind): number[] {
  const { source, end } = run;
  const values = listFor(run);
  let count = 0;
  let hasTopBit = false;
  while (run.offset < end) {
    let offset = run.offset;
    // One byte and two are read by the same arithmetic, as a processor cannot predict a branch between them.
    while (offset + 1 < end) {
      const first = source[offset];
      const second = source[offset + 1];
      // If both top bits are set, the varint has three bytes or more.
      if ((first & second) > 0x7f) break;
      const extraBytes = first >> 7;
      values[count++] = (first & 0x7f) | ((second << 7) * extraBytes);
      offset += 1 + extraBytes;
    }
    run.offset = offset;
    if (offset === end) break;
    const value = readVarint32(run);
    hasTopBit ||= value < 0;
    values[count++] = value;
  }
  if (kind === Kind.Sint32) for (let index = 0; index < count; index++) values[index] = unzigzag32(values[index]);
  const list = values === reusedValues ? values.slice(0, count) : values;
  return kind === Kind.Uint32 && hasTopBit ? list.map((value) => value >>> 0) : list;
}

// Writing

/** Takes an array or a typed array, and nothing that only has a length, such as a string. */
export function checkList(values: unknown): ArrayLike<unknown> {
  if (Array.isArray(values)) return values;
  // `viewOf` refuses a typed array whose buffer is detached, which would pass for an empty list.
  if (viewOf(values) && "length" in (values as object)) return values as ArrayLike<unknown>;
  throw invalidValue("an array", values);
}

/** Writes a run's length and its values, without its tag. */
export function writePacked(output: Output, kind: Kind, values: ArrayLike<unknown>): void {
  const start = beginLength(output);
  let index = isVarint32(kind) ? writeVarints32(output, kind, values) : 0;
  try {
    for (; index < values.length; index++) writeScalar(output, kind, values[index]);
  } catch (error) {
    throw within(`[${index}]`, error);
  }
  endLength(output, start);
}

/**
 * A fast path for the loop of `writePacked`, which reserves room once for the whole run. It stops at the first value
 * that is no int32, or is negative without zigzag, which the plain loop then takes. Returns how many it wrote.
 */
function writeVarints32(output: Output, kind: Kind, values: ArrayLike<unknown>): number {
  const count = values.length;
  let offset = output.length;
  const buffer = reserve(output, count * 5);
  // A sint32 needs zigzag, so it skips the inner loop.
  const smallLoopEnd = kind === Kind.Sint32 ? 0 : count;
  let index = 0;
  for (; index < count; index++) {
    // As in reading, there is no branch between one byte and two. A second byte that is not needed is overwritten.
    for (; index < smallLoopEnd; index++) {
      const value = values[index];
      if (typeof value !== "number" || (value & 0x3fff) !== value) break;
      const extraBytes = (0x7f - value) >>> 31;
      buffer[offset] = value | (extraBytes << 7);
      buffer[offset + 1] = value >> 7;
      offset += 1 + extraBytes;
    }
    if (index === count) break;
    const value = values[index];
    // A negative int32 takes ten bytes, and a negative uint32 is an error.
    if (typeof value !== "number" || (value | 0) !== value || (value < 0 && kind !== Kind.Sint32)) break;
    offset = putVarint32(buffer, offset, kind === Kind.Sint32 ? zigzag32(value) : value | 0);
  }
  output.length = offset;
  return index;
}
