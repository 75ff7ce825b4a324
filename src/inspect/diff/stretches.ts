// An object for each number of a long unpacked list would cost more than the comparison itself. So consecutive numbers
// of one field, such as 08 01 08 02 08 03, are held as one "stretch": the first occurrence, with the `end` of the last.
import { type Occurrence, occurrenceOf, type Payload } from "../../codec/occurrences.ts";
import { acceptsValue, kindOfType, wireTypeOfField } from "../../codec/reflect.ts";
import type { FieldInfo } from "../../codec/types.ts";
import { fixedWidthOf } from "../../wire/fixed.ts";
import type { ScalarValue } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import { type Span, scanField } from "../../wire/scan.ts";
import { LEN, SGROUP, VARINT, type WireType } from "../../wire/tag.ts";
import { varintEnd } from "../../wire/varint.ts";

/** Several numbers of one list or one unknown field. Any other occurrence is a stretch by itself. */
export type Stretch = Occurrence;

/** Whether an occurrence holds one number. */
export function isNumber({ wireType }: Occurrence): boolean {
  return wireType !== LEN && wireType !== SGROUP;
}

export function joinStretches(occurrences: Iterable<Occurrence>): Stretch[] {
  const joined: Stretch[] = [];
  let last: Stretch | undefined;
  for (const item of occurrences) {
    if (last && continues(last, item)) {
      last.end = item.end;
    } else {
      joined.push(item);
      last = item;
    }
  }
  return joined;
}

function continues(last: Stretch, item: Occurrence): boolean {
  const isAlike = last.number === item.number && last.wireType === item.wireType && last.field === item.field;
  return isAlike && last.end === item.start && isNumber(item) && item.place === undefined;
}

/** The inverse of `joinStretches`. */
export function* splitStretches(stretches: Stretch[]): Generator<Occurrence, undefined> {
  for (const stretch of stretches) {
    const { bytes, start, valueEnd, end, field } = stretch;
    if (!isNumber(stretch) || valueEnd === end) {
      yield stretch;
      continue;
    }
    // This loop yields, so it cannot be a callback of `forEachField`.
    for (let offset = start; offset < end; ) {
      const item = occurrenceOf(bytes, scanField(bytes, offset, end) as Span, undefined, 0);
      item.field = field;
      offset = item.end;
      yield item;
    }
  }
}

export function lastIn(stretches: Stretch[]): Occurrence | undefined {
  let last: Occurrence | undefined;
  for (const item of splitStretches(stretches.slice(-1))) last = item;
  return last;
}

/** Steps through the values of some stretches without allocating. After `next`, its properties locate the value. */
export class ValueCursor implements Payload {
  bytes!: Uint8Array;
  wireType: WireType = VARINT;
  valueStart = 0;
  valueEnd = 0;
  private index = 0;
  /** Where the last value of the current stretch or run ends. */
  private end = 0;
  private isInRun = false;

  /** @param itemType If given, each LEN occurrence must be a packed run of this type, and gives its items. */
  constructor(
    private readonly stretches: Stretch[],
    private readonly itemType?: WireType,
  ) {}

  /** False if there are no more values. */
  next(): boolean {
    while (this.valueEnd === this.end) {
      if (this.index === this.stretches.length) return false;
      this.enter(this.stretches[this.index++]);
      if (!this.isInRun) return true;
    }
    const { bytes, wireType, valueEnd, end } = this;
    const start = this.isInRun ? valueEnd : varintEnd(bytes, valueEnd, end);
    this.valueStart = start;
    this.valueEnd = wireType === VARINT ? varintEnd(bytes, start, end) : start + fixedWidthOf(wireType);
    return true;
  }

  /** Moves to a stretch's first value, or to just before the first item of a run. */
  private enter(stretch: Stretch): void {
    const itemType = stretch.wireType === LEN ? this.itemType : undefined;
    this.isInRun = itemType !== undefined;
    this.bytes = stretch.bytes;
    this.wireType = itemType ?? stretch.wireType;
    this.valueStart = stretch.valueStart;
    this.valueEnd = this.isInRun ? stretch.valueStart : stretch.valueEnd;
    this.end = isNumber(stretch) ? stretch.end : stretch.valueEnd;
  }
}

/** How two sequences compare. */
export interface SequenceComparison {
  areSame: boolean;
  counts: [number, number];
}

/** Compares the wire types of the occurrences, which say how numbers are packed. */
export function compareWireTypes(a: Stretch[], b: Stretch[]): SequenceComparison {
  const [left, right] = [new ValueCursor(a), new ValueCursor(b)];
  const nextType = (values: ValueCursor): WireType | undefined => (values.next() ? values.wireType : undefined);
  return compareSequences(left, right, nextType);
}

/** Compares the lists that the two sides decode to, whether they are packed or not. */
export function compareLists(a: Stretch[], b: Stretch[], field: FieldInfo): SequenceComparison {
  const [kind, itemType] = [kindOfType(field.type), wireTypeOfField(field)];
  const nextNumber = (values: ValueCursor): ScalarValue | undefined => {
    while (values.next()) {
      const number = readScalar({ source: values.bytes, offset: values.valueStart, end: values.valueEnd }, kind);
      if (acceptsValue(field.type, number)) return number;
    }
    return undefined;
  };
  return compareSequences(new ValueCursor(a, itemType), new ValueCursor(b, itemType), nextNumber);
}

/** Reads two sequences side by side, and keeps neither. As in decoded values, every NaN is the same and -0 is not 0. */
function compareSequences(a: ValueCursor, b: ValueCursor, next: (values: ValueCursor) => unknown): SequenceComparison {
  const counts: SequenceComparison["counts"] = [0, 0];
  let areSame = true;
  for (let x = next(a), y = next(b); x !== undefined || y !== undefined; x = next(a), y = next(b)) {
    if (x !== undefined) counts[0]++;
    if (y !== undefined) counts[1]++;
    areSame &&= Object.is(x, y);
  }
  return { areSame, counts };
}
