// Compares fields that no codec describes. Where the answer depends on the type, it says so.

import { toHex } from "../../bytes/hex.ts";
import type { Occurrence, Payload } from "../../codec/occurrences.ts";
import { walkRun } from "../../wire/packed.ts";
import { LEN, SGROUP, VARINT, type WireType } from "../../wire/tag.ts";
import { guessKind } from "../guess/rank.ts";
import type { Scanner } from "../scanner.ts";
import { Matcher } from "./matcher.ts";
import type { Difference } from "./report.ts";
import { contentOf, isZero, joinPath, sketch } from "./sketch.ts";
import {
  compareWireTypes,
  isNumber,
  joinStretches,
  type Likeness,
  lastIn,
  type Stretch,
  splitStretches,
  ValueCursor,
} from "./stretches.ts";
import { countBytes, type Wording } from "./wording.ts";

/** A way in which other occurrences would be the same value, if the field had the right type. */
type Doubt = Pick<Difference, "reason" | "detail">;

const MAX_LISTED_NUMBERS = 12;

export class UntypedComparison {
  readonly differences: Difference[] = [];

  /**
   * @param isProbe Set when the caller asks only whether any values differ, and not where.
   * @param probed What earlier probes found, by the offsets of the copies. Each level would otherwise probe all below it.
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

  /** Each side is the copies of one message. */
  compareUntyped(a: Payload[], b: Payload[], path: string, depth: number): void {
    const [left, right] = [this.fieldsIn(a), this.fieldsIn(b)];
    const pairs = this.matcher.pairUp(left, right);
    this.compareOrder(left, right, pairs.length === 0, path);
    for (const [number, x, y] of pairs) this.compareUnknown(x, y, joinPath(path, number), depth);
  }

  /** `haveSameFields` says that each field by itself has the same bytes on both sides. */
  protected compareOrder(a: Stretch[], b: Stretch[], haveSameFields: boolean, path: string): void {
    const [left, right] = [sharedOrder(a, b), sharedOrder(b, a)];
    if (haveSameFields ? this.matcher.sameBytes(a, b) : left.join() === right.join()) return;
    this.same(path, "order", this.wording.contrast("the field order", listNumbers(left), listNumbers(right)));
  }

  /** Each side is the occurrences of one field number. */
  protected compareUnknown(a: Stretch[], b: Stretch[], path: string, depth: number): void {
    const forms = compareWireTypes(a, b);
    const doubt = this.findMessageDoubt(a, b, depth) ?? this.findDoubt(a, b, forms);
    if (doubt) {
      this.differences.push({ path, effect: "undecided", ...doubt });
    } else if (this.isProbe && forms.counts[0] !== forms.counts[1]) {
      // The counts settle it. To go on would compare each level below twice, merged and in pairs.
      this.different(path, "");
    } else {
      const count = Math.max(...forms.counts);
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
    if (a && b && this.matcher.sameValue(a, b)) this.comparePadding(a, b, path);
    else if (a && b && depth < this.scanner.maxDepth && this.holdFields(a, b)) this.compareInside(a, b, path, depth);
    else this.different(path, this.isProbe ? "" : this.wording.contrast("the value", sketch(a), sketch(b)));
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

  private findDoubt(a: Stretch[], b: Stretch[], forms: Likeness): Doubt | undefined {
    const [countA, countB] = forms.counts;
    if (countA === 0 || countB === 0) {
      const zero = this.wording.onlyOne("a zero value", countA > 0);
      const detail = `${zero}; the meaning is the same unless the field has explicit presence`;
      const last = lastIn(a) ?? lastIn(b);
      return last && isZero(last) ? { reason: "default", detail } : undefined;
    }
    if (!forms.areSame && this.haveSameNumbers(a, b)) {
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

  /** The doubts about payloads that may be a map's entries, or copies of a message that merge. */
  private findMessageDoubt(a: Stretch[], b: Stretch[], depth: number): Doubt | undefined {
    const all = a.concat(b);
    if (a.length === 0 || b.length === 0 || all.length === 2 || depth >= this.scanner.maxDepth) return undefined;
    if (!all.every((item) => item.wireType === LEN && this.scanner.isMessage(item))) return undefined;
    if (a.length !== b.length) {
      const counts = this.wording.contrast("the number of occurrences", a.length, b.length);
      const detail = `${counts}; the meaning is the same if this is a single message, whose copies are merged`;
      return this.mayMergeAlike(a, b, depth) ? { reason: "duplicate", detail } : undefined;
    }
    const mayBeEntries = this.fieldsIn(all).every(({ number }) => number <= 2);
    const detail = "the items are in a different order; the meaning is the same if this is a map";
    return mayBeEntries && areShuffled(a, b) ? { reason: "order", detail } : undefined;
  }

  private mayMergeAlike(a: Occurrence[], b: Occurrence[], depth: number): boolean {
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

  private holdFields(a: Occurrence, b: Occurrence): boolean {
    if (a.wireType !== b.wireType) return false;
    if (a.wireType !== LEN) return a.wireType === SGROUP;
    const looksSo = [a, b].some(
      ({ bytes, valueStart, valueEnd }) => guessKind(bytes, valueStart, valueEnd) === "message",
    );
    return looksSo && this.scanner.isMessage(a) && this.scanner.isMessage(b);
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
