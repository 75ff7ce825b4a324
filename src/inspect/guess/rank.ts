// Ranks the readings of a field that no schema describes.

import { Kind, type ScalarType } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import type { Span } from "../../wire/scan.ts";
import { I32, LEN, VARINT } from "../../wire/tag.ts";
import { varintNumber, varintValue } from "../../wire/varint.ts";
import { isEverydayFloat } from "./score-floats.ts";
import { PAYLOAD_READINGS, type PayloadReading, scorePayload, suggestsVarints } from "./score-payload.ts";

export type Guess = ScalarType | PayloadReading;

/** Anything with a `forEach`: an array, or a list that creates each item only when it is visited. */
export interface Each<Item> {
  forEach(visit: (item: Item) => void): void;
}

const VARINT_READINGS = ["int64", "uint64", "sint64", "bool"] as const;
const I32_READINGS = ["fixed32", "sfixed32", "float"] as const;
const I64_READINGS = ["fixed64", "sfixed64", "double"] as const;

/** The candidates for each wire type, in the order of their scores in `scoreField`. */
export function readingsOf(wireType: number): readonly Guess[] {
  if (wireType === LEN) return PAYLOAD_READINGS;
  if (wireType === VARINT) return VARINT_READINGS;
  return wireType === I32 ? I32_READINGS : I64_READINGS;
}

export function scoreField(bytes: Uint8Array, { wireType, valueStart, valueEnd }: Span): number[] {
  if (wireType === LEN) return scorePayload(bytes, valueStart, valueEnd);
  if (wireType === VARINT) {
    // Only a varint of ten bytes reaches 2^63.
    const isHuge = valueEnd - valueStart === 10 && looksUnsigned(varintValue(bytes, valueStart));
    return [isHuge ? 0.4 : 0.7, isHuge ? 0.9 : 0.5, 0.3, varintNumber(bytes, valueStart, valueEnd) < 2 ? 0.35 : 0];
  }
  const input = { source: bytes, offset: valueStart, end: valueEnd };
  const float = readScalar(input, wireType === I32 ? Kind.Float : Kind.Double) as number;
  const isSmallNegative = bytes[valueEnd - 1] === 0xff && bytes[valueEnd - 2] === 0xff;
  const unusualFloatScore = float === 0 ? 0.45 : 0.1;
  return [0.5, isSmallNegative ? 0.8 : 0.4, isEverydayFloat(float) ? 0.8 : unusualFloatScore];
}

/** A small negative number is far likelier than one just below 2^64. Further down, it is an id or a hash. */
function looksUnsigned(value: bigint): boolean {
  return value >= 2n ** 63n && value < 2n ** 64n - 2n ** 53n;
}

const BYTES = /* @__PURE__ */ PAYLOAD_READINGS.indexOf("bytes");
const PACKED_VARINT = /* @__PURE__ */ PAYLOAD_READINGS.indexOf("packed varint");
/** Half of all random payloads are valid varints. If payloads of this many sizes all are, it is not chance. */
const CONVINCING_SIZES = 6;

/** The combined scores of several occurrences of one field, with an item for each reading. */
interface Evidence {
  /** The mean scores. Empty payloads are left out, because they fit every reading. */
  means: number[];
  /** Whether any one occurrence rules the reading out. */
  isRuledOut: boolean[];
}

export function weigh(bytes: Uint8Array, wireType: number, spans: Each<Span>): Evidence {
  const sums = readingsOf(wireType).map(() => 0);
  const isRuledOut = sums.map(() => false);
  const varintSizes = new Set<number>();
  let count = 0;
  spans.forEach((span) => {
    if (span.valueEnd === span.valueStart) return;
    count++;
    const scores = scoreField(bytes, span);
    for (let index = 0; index < scores.length; index++) {
      sums[index] += scores[index];
      if (scores[index] === 0) isRuledOut[index] = true;
    }
    if (wireType === LEN && varintSizes.size < CONVINCING_SIZES && suggestsVarints(scores)) {
      varintSizes.add(span.valueEnd - span.valueStart);
    }
  });
  if (varintSizes.size === CONVINCING_SIZES && !isRuledOut[PACKED_VARINT]) sums[BYTES] = 0.25 * count;
  return { means: count > 0 ? sums.map((sum) => sum / count) : scorePayload(bytes, 0, 0), isRuledOut };
}

/** The readings that fit every occurrence of a field, best first, for a schema that must give it one type. */
export function rankForAll(bytes: Uint8Array, wireType: number, spans: Each<Span>): Guess[] {
  const { means, isRuledOut } = weigh(bytes, wireType, spans);
  const possible = means.map((mean, index) => (isRuledOut[index] ? 0 : mean));
  return rank(wireType, possible);
}

/** The scores that `rank` is sorting, in an array that it reuses. */
const totals = /* @__PURE__ */ new Float64Array(PAYLOAD_READINGS.length);

/**
 * The possible readings, best first. `siblings` has the mean scores of all occurrences of the field. Those count
 * double, because every occurrence has the same type.
 */
export function rank(wireType: number, own: readonly number[], siblings: readonly number[] = own): Guess[] {
  const readings = readingsOf(wireType);
  let best = 0;
  for (let index = 0; index < own.length; index++) {
    totals[index] = own[index] && own[index] + 2 * siblings[index];
    if (totals[index] > best) best = totals[index];
  }
  // This is a selection sort. With `Array.sort`, `explain` takes 30% longer.
  const ranked: Guess[] = [];
  for (;;) {
    let next = 0;
    for (let index = 1; index < own.length; index++) if (totals[index] > totals[next]) next = index;
    // A reading with a quarter of the best score or less is not worth listing.
    if (totals[next] * 4 <= best) return ranked;
    ranked.push(readings[next]);
    totals[next] = 0;
  }
}

/** The best reading of one LEN payload, taken alone. */
export function guessKind(bytes: Uint8Array, start: number, end: number): Guess {
  return rank(LEN, scorePayload(bytes, start, end))[0];
}

/** The scalar type of a guess, or of its items if it is packed. */
export function scalarOf(guess: Exclude<Guess, "message">): ScalarType {
  if (guess === "packed varint") return "int64";
  if (guess === "packed double") return "double";
  return guess === "packed float" ? "float" : guess;
}
