// An edit is a list of splices on the input, so that every byte that it does not name stays as it is.
import { finishOutput, takeBuffer } from "../../bytes/output.ts";
import type { Bytes } from "../../bytes/view.ts";
import type { Occurrence } from "../../codec/occurrences.ts";
import { LEN, VARINT } from "../../wire/tag.ts";
import { encodeVarint, paddingOf } from "../../wire/varint.ts";
import { writeNumber } from "../notation/wire-number.ts";

/** Replaces the input from `start` to `end` with `bytes`. */
export interface Splice {
  start: number;
  end: number;
  bytes: ArrayLike<number>;
}

/** The input from `start` to `end`, with the splices made. They are in order, and do not overlap. */
export function applySplices(input: Uint8Array, start: number, end: number, splices: Splice[]): Bytes {
  const result = new Uint8Array(end - start + growthOf(splices));
  let offset = start;
  let length = 0;
  for (const splice of splices) {
    if (splice.start > offset) result.set(input.subarray(offset, splice.start), length);
    length += splice.start - offset;
    result.set(splice.bytes, length);
    length += splice.bytes.length;
    offset = splice.end;
  }
  result.set(input.subarray(offset, end), length);
  return result;
}

/** Adds a splice for the length of each of `messages` whose content the given splices change. */
export function withNewLengths(messages: Occurrence[], splices: Splice[]): Splice[] {
  if (messages.every(({ wireType }) => wireType !== LEN)) return splices;
  const all: Splice[] = [];
  let next = 0;
  for (const message of messages) {
    const first = next;
    while (next < splices.length && splices[next].start <= message.valueEnd) next++;
    const inside = splices.slice(first, next);
    if (inside.length > 0 && message.wireType === LEN) all.push(newLength(message, growthOf(inside)));
    for (const splice of inside) all.push(splice);
  }
  return all;
}

function growthOf(splices: Splice[]): number {
  return splices.reduce((growth, { start, end, bytes }) => growth + bytes.length - (end - start), 0);
}

/** A length that was padded keeps its width. */
function newLength({ bytes, tagEnd, valueStart, valueEnd }: Occurrence, growth: number): Splice {
  const length = valueEnd - valueStart + growth;
  const wasPadded = paddingOf(bytes, tagEnd, valueStart) > 0;
  // A length below 128 is one byte, and needs no buffer.
  if (length < 0x80 && !wasPadded) return { start: tagEnd, end: valueStart, bytes: [length] };
  const padding = wasPadded ? valueStart - tagEnd - encodeVarint(length).length : 0;
  const output = { buffer: takeBuffer(), length: 0 };
  writeNumber(output, { wireType: VARINT, bits: BigInt(length) }, padding);
  return { start: tagEnd, end: valueStart, bytes: finishOutput(output) };
}
