// Compares fields that no codec describes. Where the answer depends on the type, it says so.

import { toHex } from "../../bytes/hex.ts";
import type { Occurrence, Payload } from "../../codec/occurrences.ts";
import { checkStack } from "../../support/stack.ts";
import { walkRun } from "../../wire/packed.ts";
import { LEN, SGROUP, VARINT, type WireType } from "../../wire/tag.ts";
import { varintValue } from "../../wire/varint.ts";
import { guessKind } from "../guess/rank.ts";
import type { Scanner } from "../scanner.ts";
import { Matcher } from "./matcher.ts";
import type { Difference } from "./report.ts";
import { contentOf, contrastValues, joinPath, sharedLength } from "./sketch.ts";
import {
  compareWireTypes,
  isNumber,
  joinStretches,
  lastIn,
  type SequenceComparison,
  type Stretch,
  splitStretches,
  ValueCursor,
} from "./stretches.ts";
import { countBytes, type Wording } from "./wording.ts";

/** A difference in the bytes that changes the meaning for some field types, and not for others. */
type Ambiguity = Pick<Difference, "reason" | "detail">;

const MAX_LISTED_NUMBERS = 12;

export class UntypedComparison {
  readonly differences: Difference[] = [];

  /**
   * @param isProbe Set when the caller asks only whether any values differ, and not where.
   * @param probed What earlier probes found, by the offsets of the copies. This keeps nested probes linear.
   */
  constructor(
    protected readonly wording: Wording,
    protected readonly scanner: Scanner,
    private readonly isProbe = false,
    private readonly probed = new Map<string, boolean>(),
    protected readonly matcher = new Matcher(),
  ) {}

  same(path: string, reason: Difference["reason"], detail: string): void {
    this.differences.push({ path, reason, effect: "same-meaning", detail });
  }

  protected different(path: string, detail: string): void {
    this.differences.push({ path, reason: "value", effect: "different", detail });
  }

  /** `a` and `b` each hold the copies of one message, which a decoder would merge. */
  compareUntyped(a: Payload[], b: Payload[], path: string, depth: number): void {
    checkStack(depth);
    const [left, right] = [this.fieldsIn(a), this.fieldsIn(b)];
    const pairs = this.matcher.pairUp(left, right);
    this.compareOrder(left, right, pairs.length === 0, path);
    for (const [number, x, y] of pairs) this.compareUnknown(x, y, joinPath(path, number), depth);
  }

  /** `haveSameFields` is true if each field number has the same bytes on both sides. */
  protected compareOrder(a: Stretch[], b: Stretch[], haveSameFields: boolean, path: string): void {
    const [left, right] = [sharedOrder(a, b), sharedOrder(b, a)];
    if (haveSameFields ? this.matcher.sameBytes(a, b) : left.join() === right.join()) return;
    const shared = sharedLength(left, right);
    const from = shared < MAX_LISTED_NUMBERS || shared === Math.max(left.length, right.length) ? 0 : shared - 1;
    const [x, y] = [left, right].map((numbers) => (from > 0 ? "…, " : "") + listNumbers(numbers.slice(from)));
    this.same(path, "order", this.wording.contrast("the field order", x, y));
  }

  /** `a` and `b` each hold the occurrences of one field number. */
  protected compareUnknown(a: Stretch[], b: Stretch[], path: string, depth: number): void {
    const wireTypes = compareWireTypes(a, b);
    const ambiguity = this.findMessageAmbiguity(a, b, depth) ?? this.findAmbiguity(a, b, wireTypes);
    if (ambiguity) {
      this.differences.push({ path, effect: "undecided", ...ambiguity });
    } else if (this.isProbe && wireTypes.counts[0] !== wireTypes.counts[1]) {
      // Different counts are all that a probe needs. Comparing the pairs as well would double the work at each level.
      this.different(path, "");
    } else {
      const count = Math.max(...wireTypes.counts);
      const [left, right] = [splitStretches(a), splitStretches(b)];
      for (let index = 0; index < count; index++) {
        this.comparePair(left.next().value, right.next().value, count > 1 ? `${path}[${index}]` : path, depth);
      }
    }
  }

  /** For two occurrences with the same value. */
  protected comparePadding(a: Occurrence, b: Occurrence, path: string): void {
    if (this.matcher.sameBytes([a], [b])) return;
    const [sizeA, sizeB] = [a, b].map(({ start, end }) => countBytes(end - start));
    const sizes = sizeA === sizeB ? "" : `; ${this.wording.contrast("the field's size", sizeA, sizeB)}`;
    this.same(path, "padding", `a varint is longer than necessary${sizes}`);
  }

  private comparePair(a: Occurrence | undefined, b: Occurrence | undefined, path: string, depth: number): void {
    const mayEnter = depth < this.scanner.maxDepth;
    if (a && b && this.matcher.sameValue(a, b)) this.comparePadding(a, b, path);
    else if (a && b && mayEnter && this.bothHoldFields(a, b)) this.compareInside(a, b, path, depth);
    else this.different(path, this.isProbe ? "" : contrastValues(this.wording, a, b));
  }

  private compareInside(a: Occurrence, b: Occurrence, path: string, depth: number): void {
    const first = this.differences.length;
    this.compareUntyped([a], [b], path, depth + 1);
    if (a.wireType !== LEN) return;
    for (let index = first; index < this.differences.length; index++) {
      const difference = this.differences[index];
      if (difference.effect !== "same-meaning") continue;
      difference.effect = "undecided";
      difference.detail += `; the meaning is the same if field ${path} is a message rather than bytes`;
    }
  }

  private findAmbiguity(a: Stretch[], b: Stretch[], wireTypes: SequenceComparison): Ambiguity | undefined {
    const [countA, countB] = wireTypes.counts;
    if (countA === 0 || countB === 0) {
      const zero = this.wording.onlyOne("a zero value", countA > 0);
      const detail = `${zero}; the meaning is the same unless the field has explicit presence`;
      const last = lastIn(a) ?? lastIn(b);
      return last && isZero(last) ? { reason: "default", detail } : undefined;
    }
    if (!wireTypes.areSame && this.haveSameNumbers(a, b)) {
      const detail = "the numbers are packed differently; the meaning is the same if this is a repeated numeric field";
      return { reason: "packing", detail };
    }
    if (countA === countB || !this.matcher.sameValue(lastIn(a) as Occurrence, lastIn(b) as Occurrence)) {
      return undefined;
    }
    const counts = this.wording.contrast("the number of occurrences", countA, countB);
    const detail = `${counts}; the last value is equal, so the meaning is the same unless the field is repeated`;
    return { reason: "duplicate", detail };
  }

  /** Whether the values are the same if each LEN occurrence is a packed run. */
  private haveSameNumbers(a: Stretch[], b: Stretch[]): boolean {
    const itemType = (a.find(isNumber) ?? b.find(isNumber))?.wireType ?? VARINT;
    if (!mayBeRuns(a, itemType) || !mayBeRuns(b, itemType)) return false;
    const [left, right] = [new ValueCursor(a, itemType), new ValueCursor(b, itemType)];
    while (left.next()) if (!right.next() || !this.matcher.sameValue(left, right)) return false;
    return !right.next();
  }

  /** Payloads that differ may still mean the same, as a map's entries in another order or as copies that merge. */
  private findMessageAmbiguity(a: Stretch[], b: Stretch[], depth: number): Ambiguity | undefined {
    const all = a.concat(b);
    if (a.length === 0 || b.length === 0 || all.length === 2 || depth >= this.scanner.maxDepth) return undefined;
    if (!all.every((item) => item.wireType === LEN && this.scanner.isMessage(item))) return undefined;
    if (a.length !== b.length) {
      const counts = this.wording.contrast("the number of occurrences", a.length, b.length);
      const detail = `${counts}; the meaning is the same if this is a single message, whose copies are merged`;
      return this.mayBeSameWhenMerged(a, b, depth) ? { reason: "duplicate", detail } : undefined;
    }
    const mayBeEntries = this.fieldsIn(all).every(({ number }) => number <= 2);
    const detail = "the items are in a different order; the meaning is the same if this is a map";
    return mayBeEntries && areShuffled(a, b) ? { reason: "order", detail } : undefined;
  }

  private mayBeSameWhenMerged(a: Occurrence[], b: Occurrence[], depth: number): boolean {
    const key = [a, b].map((side) => side.map(({ start }) => start)).join(" ");
    let mayBeAlike = this.probed.get(key);
    if (mayBeAlike === undefined) {
      const probe = new UntypedComparison(this.wording, this.scanner, true, this.probed, this.matcher);
      probe.compareUntyped(a, b, "", depth + 1);
      mayBeAlike = probe.differences.every(({ effect }) => effect !== "different");
      this.probed.set(key, mayBeAlike);
    }
    return mayBeAlike;
  }

  private bothHoldFields(a: Occurrence, b: Occurrence): boolean {
    if (a.wireType !== b.wireType) return false;
    if (a.wireType !== LEN) return a.wireType === SGROUP;
    const eitherLooksLikeMessage = [a, b].some(
      ({ bytes, valueStart, valueEnd }) => guessKind(bytes, valueStart, valueEnd) === "message",
    );
    return eitherLooksLikeMessage && this.scanner.isMessage(a) && this.scanner.isMessage(b);
  }

  private fieldsIn(copies: Payload[]): Stretch[] {
    return joinStretches(this.scanner.occurrencesIn(copies, undefined));
  }
}

/** The order of the field numbers that both sides have. A number that repeats in a row is listed once. */
function sharedOrder(own: Stretch[], other: Stretch[]): number[] {
  const shared = new Set<number>();
  for (const { number } of other) shared.add(number);
  const numbers: number[] = [];
  for (const { number } of own) if (shared.has(number) && number !== numbers.at(-1)) numbers.push(number);
  return numbers;
}

function listNumbers(numbers: number[]): string {
  return numbers.slice(0, MAX_LISTED_NUMBERS).join(", ") + (numbers.length > MAX_LISTED_NUMBERS ? ", …" : "");
}

/** Whether the sides have the same payloads in another order. */
function areShuffled(a: Occurrence[], b: Occurrence[]): boolean {
  const [left, right] = [a, b].map((side) => side.map((item) => toHex(contentOf(item))));
  return left.join() !== right.join() && left.sort().join() === right.sort().join();
}

/** Whether each LEN occurrence is a valid packed run. */
function mayBeRuns(stretches: Stretch[], itemType: WireType): boolean {
  return stretches.every(
    ({ wireType, bytes, valueStart, valueEnd }) =>
      wireType !== LEN || walkRun(bytes, valueStart, valueEnd, itemType, () => true),
  );
}

function isZero(occurrence: Occurrence): boolean {
  const { wireType, bytes, valueStart, valueEnd } = occurrence;
  if (wireType === LEN || wireType === SGROUP) return valueStart === valueEnd;
  return wireType === VARINT ? varintValue(bytes, valueStart) === 0n : !contentOf(occurrence).some(Boolean);
}
