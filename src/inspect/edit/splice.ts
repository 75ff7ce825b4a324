// An edit is a list of splices on the input, so that every byte that it does not name stays as it is.
import { finishOutput, takeBuffer } from "../../bytes/output.ts";
import { type Bytes, concatBytes } from "../../bytes/view.ts";
import type { Occurrence } from "../../codec/occurrences.ts";
import { LEN, VARINT } from "../../wire/tag.ts";
import { encodeVarint, paddingOf } from "../../wire/varint.ts";
import { writeNumber } from "../notation/numbers.ts";

/** Puts `bytes` in place of the input's from `start` to `end`. */
export interface Splice {
  start: number;
  end: number;
  bytes: Uint8Array;
}

/** The input from `start` to `end`, with the splices made. They are in order, and do not overlap. */
export function applySplices(input: Uint8Array, start: number, end: number, splices: Splice[]): Bytes {
  const parts: Uint8Array[] = [];
  let offset = start;
  for (const splice of splices) {
    parts.push(input.subarray(offset, splice.start), splice.bytes);
    offset = splice.end;
  }
  parts.push(input.subarray(offset, end));
  return concatBytes(parts);
}

/** Turns the splices inside some messages into one for each message that has any, which also mends its length. */
export function rewriteMessages(messages: Occurrence[], splices: Splice[]): Splice[] {
  let next = 0;
  return messages.flatMap((message) => {
    const first = next;
    while (next < splices.length && splices[next].start <= message.valueEnd) next++;
    if (next === first) return [];
    const inside = splices.slice(first, next);
    const all = message.wireType === LEN ? [newLength(message, inside), ...inside] : inside;
    const { bytes, start, end } = message;
    return { start, end, bytes: applySplices(bytes, start, end, all) };
  });
}

/** A length that was padded keeps its width. */
function newLength({ bytes, tagEnd, valueStart, valueEnd }: Occurrence, inside: Splice[]): Splice {
  let length = valueEnd - valueStart;
  for (const splice of inside) length += splice.bytes.length - (splice.end - splice.start);
  const wasPadded = paddingOf(bytes, tagEnd, valueStart) > 0;
  const padding = wasPadded ? valueStart - tagEnd - encodeVarint(length).length : 0;
  const output = { buffer: takeBuffer(), length: 0 };
  writeNumber(output, { wireType: VARINT, bits: BigInt(length) }, padding);
  return { start: tagEnd, end: valueStart, bytes: finishOutput(output) };
}
