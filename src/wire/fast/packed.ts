// Runs of int32, uint32 and sint32. These loops have no branch between a varint of one byte and one of two, because a
// processor cannot predict which comes next in a map tile. If all had one byte, a branch would be about a third faster.

import { type Output, reserve } from "../../bytes/output.ts";
import { MAX_RUN_ITEMS } from "../../support/size.ts";
import { fixedWidthOf } from "../fixed.ts";
import type { Input } from "../input.ts";
import { tooManyItems } from "../limits.ts";
import { Kind } from "../scalar-types.ts";
import { VARINT, type WireType } from "../tag.ts";
import { putVarint32, readVarint32 } from "../varint.ts";
import { unzigzag32, zigzag32 } from "../zigzag.ts";

/** A run is read into this array and then copied at its exact size, which costs less than counting first or growing. */
const reusedValues = /* @__PURE__ */ Array.from({ length: 1024 }, () => 0);

/** An array with one empty place for each number of the run. */
export function listFor({ source, offset, end }: Input, wireType: WireType): number[] {
  let count = 0;
  if (wireType !== VARINT) count = Math.floor((end - offset) / fixedWidthOf(wireType));
  else for (let at = offset; at < end; at++) count += 1 - (source[at] >> 7);
  if (count > MAX_RUN_ITEMS) throw tooManyItems(MAX_RUN_ITEMS);
  if (count <= 2 ** 25) return new Array(count);
  // V8 makes a longer `new Array` a slow dictionary, so this one is joined from copies of an empty piece.
  const piece = new Array(2 ** 20);
  return new Array(count % 2 ** 20).concat(...new Array(count >> 20).fill(piece));
}

/** A fast path for `readNumbers`. Gain: 1.45 on Tile decode. */
export function readVarints32(run: Input, kind: Kind): number[] {
  const { source, end } = run;
  // A run has at most as many numbers as bytes.
  const values = end - run.offset <= reusedValues.length ? reusedValues : listFor(run, VARINT);
  let count = 0;
  let hasTopBit = false;
  while (run.offset < end) {
    let offset = run.offset;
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
  // A large uint32 was stored as negative, as one such number would turn the reused array into doubles for good.
  return kind === Kind.Uint32 && hasTopBit ? list.map((value) => value >>> 0) : list;
}

/**
 * A fast path for the loop of `writePacked`. It stops at the first value that is no int32, or is negative without
 * zigzag, and returns how many it wrote. Gain: 1.6 on Tile encode.
 */
export function writeVarints32(output: Output, kind: Kind, values: ArrayLike<unknown>): number {
  const count = values.length;
  let offset = output.length;
  const buffer = reserve(output, count * 5);
  // A sint32 needs zigzag, so it skips the inner loop.
  const smallLoopEnd = kind === Kind.Sint32 ? 0 : count;
  let index = 0;
  for (; index < count; index++) {
    // This always stores two bytes. If the second is not needed, the next number overwrites it.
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
