// Ranks the readings of a field that no schema describes.

import { Kind, type ScalarType } from "../../wire/scalar-types.ts";
import { readScalar } from "../../wire/scalars.ts";
import type { Span } from "../../wire/scan.ts";
import { I32, LEN, VARINT } from "../../wire/tag.ts";
import { varintValue } from "../../wire/varint.ts";
import { isEverydayFloat, PAYLOAD_READINGS, type PayloadReading, scorePayload } from "./evidence.ts";

export type Guess = ScalarType | PayloadReading;

/** The candidates for each wire type, in the order of their scores in `scoreField`. */
export function readingsOf(wireType: number): readonly Guess[] {
  if (wireType === LEN) return PAYLOAD_READINGS;
  if (wireType === VARINT) return ["int64", "uint64", "sint64", "bool"];
  return wireType === I32 ? ["fixed32", "sfixed32", "float"] : ["fixed64", "sfixed64", "double"];
}

export function scoreField(bytes: Uint8Array, { wireType, valueStart, valueEnd }: Span): number[] {
  if (wireType === LEN) return scorePayload(bytes, valueStart, valueEnd);
  if (wireType === VARINT) {
    const value = varintValue(bytes, valueStart);
    // A small negative number is far likelier than one just below 2^64. Further down, it is an id or a hash.
    const isHuge = value >= 2n ** 63n && value < 2n ** 64n - 2n ** 53n;
    return [isHuge ? 0.4 : 0.7, isHuge ? 0.9 : 0.5, 0.3, value < 2n ? 0.35 : 0];
  }
  const input = { source: bytes, offset: valueStart, end: valueEnd };
  const float = readScalar(input, wireType === I32 ? Kind.Float : Kind.Double) as number;
  const isSmallNegative = bytes[valueEnd - 1] === 0xff && bytes[valueEnd - 2] === 0xff;
  const unusualFloatScore = float === 0 ? 0.45 : 0.1;
  return [0.5, isSmallNegative ? 0.8 : 0.4, isEverydayFloat(float) ? 0.8 : unusualFloatScore];
}

/** The mean scores of several occurrences of one field. An empty payload fits anything, and says nothing. */
export function meanScores(bytes: Uint8Array, spans: readonly Span[]): number[] {
  const telling = spans.filter((span) => span.valueEnd > span.valueStart);
  const means = readingsOf(spans[0].wireType).map(() => 0);
  for (const span of telling) {
    for (const [index, score] of scoreField(bytes, span).entries()) means[index] += score / telling.length;
  }
  return means;
}

/** The possible readings, best first. A field has one type, so its siblings' scores count for more than its own. */
export function rank(wireType: number, own: readonly number[], siblings: readonly number[] = own): Guess[] {
  const ranked = readingsOf(wireType)
    .map((guess, index) => ({ guess, score: own[index] && own[index] + 2 * siblings[index] }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  // A reading that is only just possible is noise beside a good one.
  return ranked.filter(({ score }) => score * 4 > ranked[0].score).map(({ guess }) => guess);
}

/** The best reading of one LEN payload, taken alone. */
export function guessKind(bytes: Uint8Array, start: number, end: number): "string" | "message" | "packed" | "bytes" {
  const scores = scorePayload(bytes, start, end);
  const best = PAYLOAD_READINGS[scores.indexOf(Math.max(...scores))];
  if (best === "packed varint") return "packed";
  return best === "string" || best === "message" ? best : "bytes";
}
