import { type Output, writeRaw } from "../bytes/output.ts";
import { skipValue } from "../wire/skip.ts";
import { fieldNumberOf, NO_TAG, nextTag } from "../wire/tag.ts";
import type { Plan } from "./plan.ts";

/** The bytes of one field's values, which the encoder writes together. */
interface Stretch {
  number: number;
  start: number;
  end: number;
}

/** Puts the fields that were written since `start` into number order. */
export function sortFields(output: Output, { messageSet }: Plan, start: number): void {
  const source = output.buffer.slice(start, output.length);
  const input = { source, offset: 0, end: source.length };
  const stretches: Stretch[] = [];
  for (let fieldStart = 0, tag = nextTag(input, 0); tag !== NO_TAG; tag = nextTag(input, 0)) {
    const number = messageSet?.peekItem(input, tag, 0, Infinity)?.number ?? fieldNumberOf(tag);
    skipValue(input, tag, 0, Infinity);
    const last = stretches.at(-1);
    if (last?.number === number) last.end = input.offset;
    else stretches.push({ number, start: fieldStart, end: input.offset });
    fieldStart = input.offset;
  }
  output.length = start;
  for (const { start, end } of stretches.sort((a, b) => a.number - b.number))
    writeRaw(output, source.subarray(start, end));
}
