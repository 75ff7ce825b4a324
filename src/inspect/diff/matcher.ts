// Compares occurrences by their bytes alone.
import type { Occurrence, Payload } from "../../codec/occurrences.ts";
import { groupBy } from "../../support/group.ts";
import { VARINT } from "../../wire/tag.ts";
import { varintValue } from "../../wire/varint.ts";
import type { Stretch } from "./stretches.ts";

type Value = Payload & Pick<Occurrence, "wireType">;

const BLOCK_SIZE = 256;

export class Matcher {
  /**
   * Maps a block of the first message to a later offset at which the two messages differed. That offset is tried first.
   * Without this, each level of nesting would compare all the bytes up to the same difference again.
   */
  private readonly hints = new Map<number, number>();

  /** Whether `a` and `b` have the same bytes when the stretches of each are concatenated. */
  sameBytes(a: Stretch[], b: Stretch[]): boolean {
    if (sizeOf(a) !== sizeOf(b)) return false;
    let index = 0;
    let offset = b[0]?.start;
    for (const { bytes, start, end } of a) {
      for (let at = start; at < end; ) {
        if (offset === b[index].end) offset = b[++index].start;
        const size = Math.min(end - at, b[index].end - offset);
        if (!this.sameRange(bytes, at, b[index].bytes, offset, size)) return false;
        at += size;
        offset += size;
      }
    }
    return true;
  }

  /** Whether two values have the same bytes, apart from the padding of a varint. */
  sameValue(a: Value, b: Value): boolean {
    if (a.wireType !== b.wireType) return false;
    const size = a.valueEnd - a.valueStart;
    const isSameSize = size === b.valueEnd - b.valueStart;
    if (isSameSize && this.sameRange(a.bytes, a.valueStart, b.bytes, b.valueStart, size)) return true;
    return a.wireType === VARINT && varintValue(a.bytes, a.valueStart) === varintValue(b.bytes, b.valueStart);
  }

  /** Each field number whose bytes differ, in order, with its stretches on both sides. */
  pairUp(a: Stretch[], b: Stretch[]): [number, Stretch[], Stretch[]][] {
    const [left, right] = [a, b].map((side) => groupBy(side, ({ number }) => number));
    return [...new Set([...left.keys(), ...right.keys()])]
      .map((number): [number, Stretch[], Stretch[]] => [number, left.get(number) ?? [], right.get(number) ?? []])
      .filter(([, x, y]) => !this.sameBytes(x, y))
      .sort(([x], [y]) => x - y);
  }

  private sameRange(a: Uint8Array, start: number, b: Uint8Array, startInB: number, size: number): boolean {
    const end = start + size;
    const shift = startInB - start;
    const hint = size > BLOCK_SIZE ? this.hints.get(blockOf(start)) : undefined;
    if (hint !== undefined && hint >= start && hint < end && a[hint] !== b[hint + shift]) return false;
    // Views for `equalBytes` would cost more than the comparison, as most fields have two or three bytes.
    let offset = start;
    while (offset < end && a[offset] === b[offset + shift]) offset++;
    if (offset === end) return true;
    for (let block = blockOf(start); block < blockOf(offset); block++) this.hints.set(block, offset);
    return false;
  }
}

function sizeOf(stretches: Stretch[]): number {
  let size = 0;
  for (const { start, end } of stretches) size += end - start;
  return size;
}

function blockOf(offset: number): number {
  return Math.floor(offset / BLOCK_SIZE);
}
