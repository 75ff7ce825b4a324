// Works out message types that fit every sample.

import { MAX_DEPTH } from "../../wire/limits.ts";
import type { ScalarType } from "../../wire/scalar-types.ts";
import { forEachField, isMessage, type Range, type Span } from "../../wire/scan.ts";
import { I32, LEN, SGROUP, VARINT } from "../../wire/tag.ts";
import { type Guess, rankForAll, readingsOf, scalarOf, weigh } from "../guess/rank.ts";

export interface MessageShape {
  name: string;
  fields: FieldShape[];
}

export interface FieldShape {
  number: number;
  /** "optional" is for a scalar whose zero was written out, which only explicit presence does. */
  label: "implicit" | "optional" | "repeated";
  type: ScalarType | MessageShape;
  group: boolean;
  /** True for a repeated numeric field that never came as a packed run. */
  unpacked: boolean;
  /** The field number also came with another wire type, which decodes as an unknown field. */
  mixed: boolean;
}

export const MIXED_NOTE = "also seen with another wire type";

/** Deeper payloads stay bytes, well inside the nesting that decoders allow. */
const MAX_SHAPE_DEPTH = 32;

export function shapeOf(bytes: Uint8Array, messages: readonly Range[], name: string, depth = 0): MessageShape {
  const occurrences = new Map<number, Span[]>();
  const repeats = new Set<number>();
  for (const { valueStart, valueEnd } of messages) {
    forEachField(bytes, valueStart, valueEnd, (span) => {
      const spans = occurrences.get(span.number) ?? [];
      if ((spans.at(-1)?.start ?? -1) >= valueStart) repeats.add(span.number);
      spans.push(span);
      occurrences.set(span.number, spans);
    });
  }
  const fields = [...occurrences]
    .sort(([a], [b]) => a - b)
    .map(([number, spans]) => fieldShape(bytes, spans, repeats.has(number), `${name}_${number}`, depth));
  return { name, fields };
}

function fieldShape(bytes: Uint8Array, all: Span[], repeats: boolean, name: string, depth: number): FieldShape {
  const payloads = all.filter((span) => span.wireType === LEN);
  const nonLen = all.find((span) => span.wireType !== LEN);
  // A field that came both as a number and as LEN can be a repeated number only if each payload is a valid packed run.
  const mayBePacked =
    nonLen &&
    nonLen.wireType !== SGROUP &&
    !weigh(bytes, LEN, payloads).isRuledOut[readingsOf(LEN).indexOf(packedGuessFor(nonLen))];
  const wireType = nonLen && (payloads.length === 0 || mayBePacked) ? nonLen.wireType : LEN;
  const spans = all.filter((span) => span.wireType === wireType);

  const guess = wireType === SGROUP ? "message" : bestReading(bytes, spans, depth);
  const isPacked = guess.startsWith("packed") || (wireType !== LEN && payloads.length > 0);
  const hasZero = spans.some((span) => bytes.subarray(span.tagEnd, span.end).every((byte) => byte === 0));
  const singular = hasZero && guess !== "message" ? "optional" : "implicit";
  return {
    number: all[0].number,
    label: repeats || isPacked ? "repeated" : singular,
    type: guess === "message" ? shapeOf(bytes, spans, name, depth + 1) : scalarOf(guess),
    group: wireType === SGROUP,
    unpacked: repeats && !isPacked && wireType !== LEN && wireType !== SGROUP,
    mixed: spans.length + (wireType === LEN ? 0 : payloads.length) < all.length,
  };
}

function packedGuessFor({ wireType }: Span): Guess {
  if (wireType === VARINT) return "packed varint";
  return wireType === I32 ? "packed float" : "packed double";
}

function bestReading(bytes: Uint8Array, spans: readonly Span[], depth: number): Guess {
  const [{ wireType }] = spans;
  const [best] = rankForAll(bytes, wireType, spans);
  if (best !== "message") return best;
  // Groups inside a message count towards the decoder's depth limit. If they would pass it, the field must be bytes.
  const groupsFit = spans.every(({ valueStart, valueEnd }) =>
    isMessage(bytes, valueStart, valueEnd, MAX_DEPTH - depth - 1),
  );
  return depth < MAX_SHAPE_DEPTH && groupsFit ? best : "bytes";
}

/** A type and all the types inside it, each after those that it uses. */
export function allShapes(shape: MessageShape): MessageShape[] {
  return [...shape.fields.flatMap(({ type }) => (typeof type === "string" ? [] : allShapes(type))), shape];
}
