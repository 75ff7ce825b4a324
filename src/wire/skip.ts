// A reader passes over a field that it does not know. That needs no schema, as the wire type says where a value ends.
//
// A group is the one value that does not say its size. Its fields lie between a start tag and an end tag:
//
//   0b 10 01 0c   field 1 opens, 2: 1, field 1 closes
import { fixedWidthOf, skipBytes } from "./fixed.ts";
import { type Input, located } from "./input.ts";
import { readValueEnd } from "./length.ts";
import { tooDeep } from "./limits.ts";
import { fieldNumberOf, LEN, NO_TAG, nextTag, SGROUP, VARINT, wireTypeOf } from "./tag.ts";
import { readVarint32 } from "./varint.ts";

/** Passes over the value that follows `tag`, in a message that is nested `depth` deep. */
export function skipValue(input: Input, tag: number, depth: number, maxDepth: number): void {
  const wireType = wireTypeOf(tag);
  if (wireType === VARINT) readVarint32(input);
  else if (wireType === LEN) input.offset = readValueEnd(input);
  else if (wireType === SGROUP) skipGroup(input, fieldNumberOf(tag), depth, maxDepth);
  else skipBytes(input, fixedWidthOf(wireType));
}

/** Passes over the fields and the end tag of a group whose start tag has been read. Returns where the fields end. */
export function skipGroup(input: Input, number: number, depth: number, maxDepth: number): number {
  // Groups may hold groups. The open ones are kept in a list, as recursion could exhaust the call stack.
  const openGroups = [number];
  for (;;) {
    const start = input.offset;
    if (depth + openGroups.length > maxDepth) throw located(input, tooDeep(maxDepth, start));
    const tag = nextTag(input, openGroups[openGroups.length - 1]);
    if (tag === NO_TAG) openGroups.pop();
    else if (wireTypeOf(tag) === SGROUP) openGroups.push(fieldNumberOf(tag));
    else skipValue(input, tag, depth, maxDepth);
    if (openGroups.length === 0) return start;
  }
}
