// A group has no length, so finding its end means scanning all that it holds. A tool that then enters the group would
// scan the groups inside once for each level around them. `Scanner` remembers where deep groups end instead.

import { type Occurrence, occurrencesIn, type Payload } from "../codec/occurrences.ts";
import type { MessageType } from "../codec/reflect.ts";
import { cached } from "../support/cached.ts";
import { MAX_DEPTH } from "../wire/limits.ts";
import { endOfFields, forEachField, isEndTag, type Span, scanField, tagBetween } from "../wire/scan.ts";
import { fieldNumberOf, SGROUP, wireTypeOf } from "../wire/tag.ts";
import { varintEnd } from "../wire/varint.ts";

/** Groups with up to this many levels are scanned again, which needs no memory. */
const FEW_LEVELS = 4;
/** Stored in `levels` for a group that is broken, or nested deeper than any caller allows. */
const BROKEN = 2 ** 32 - 1;

/** What is known of the groups in one input, by the offset of each one's tag. */
interface Groups {
  valueEnds: Uint32Array;
  /** 1 for a group with no group inside, and 0 for one that has not been measured. */
  levels: Uint32Array;
}

/** Scans as `wire/scan.ts` and `codec/occurrences.ts` do. Each call of a tool makes its own. */
export class Scanner {
  private groupsIn: ((bytes: Uint8Array) => Groups) | undefined = undefined;

  constructor(readonly maxDepth: number) {}

  /** Gives what `scanField` gives. It is an arrow function so that it can be passed in place of that. */
  readonly field = (bytes: Uint8Array, start: number, limit: number, levelsLeft = this.maxDepth): Span | undefined => {
    const span = scanField(bytes, start, limit, Math.min(levelsLeft, FEW_LEVELS));
    if (span || start >= limit || levelsLeft <= FEW_LEVELS || wireTypeOf(bytes[start]) !== SGROUP) return span;
    return this.deepGroup(bytes, start, limit, levelsLeft);
  };

  forEachField({ bytes, valueStart, valueEnd }: Payload, visit: (span: Span) => unknown): number {
    return forEachField(bytes, valueStart, valueEnd, visit, this.maxDepth, this.field);
  }

  isMessage(payload: Payload): boolean {
    return this.forEachField(payload, () => true) === payload.valueEnd;
  }

  occurrencesIn(copies: readonly Payload[], type: MessageType | undefined): Generator<Occurrence> {
    return occurrencesIn(copies, type, this.maxDepth, this.field);
  }

  private deepGroup(bytes: Uint8Array, start: number, limit: number, levelsLeft: number): Span | undefined {
    this.groupsIn ??= cached(({ length }) => ({ valueEnds: new Uint32Array(length), levels: new Uint32Array(length) }));
    const groups = this.groupsIn(bytes);
    // A guess may look `MAX_DEPTH` levels down, whatever `maxDepth` is.
    if (groups.levels[start] === 0) measure(groups, bytes, start, limit, Math.max(this.maxDepth, MAX_DEPTH));
    if (groups.levels[start] === BROKEN || groups.levels[start] > levelsLeft) return undefined;
    const tagEnd = varintEnd(bytes, start, limit);
    const number = fieldNumberOf(tagBetween(bytes, start, tagEnd));
    const valueEnd = groups.valueEnds[start];
    const end = varintEnd(bytes, valueEnd, limit);
    return { number, wireType: SGROUP, start, tagEnd, valueStart: tagEnd, valueEnd, end };
  }
}

/** Records the group at `start` and all the groups inside it. Returns where it ends, or -1 if it is broken. */
function measure(groups: Groups, bytes: Uint8Array, start: number, limit: number, levelsLeft: number): number {
  groups.levels[start] = BROKEN;
  let offset = varintEnd(bytes, start, limit);
  const number = fieldNumberOf(tagBetween(bytes, start, offset));
  if (number === 0 || levelsLeft < 1) return -1;
  let levelsInside = 0;
  for (;;) {
    // With no levels left, this stops at the next group.
    offset = endOfFields(bytes, offset, limit, 0);
    if (offset === limit || wireTypeOf(bytes[offset]) !== SGROUP) break;
    const innerEnd = measure(groups, bytes, offset, limit, levelsLeft - 1);
    if (innerEnd < 0) return -1;
    levelsInside = Math.max(levelsInside, groups.levels[offset]);
    offset = innerEnd;
  }
  if (!isEndTag(bytes, offset, limit, number)) return -1;
  groups.valueEnds[start] = offset;
  groups.levels[start] = levelsInside + 1;
  return varintEnd(bytes, offset, limit);
}
