// A reader passes over a field that it does not know. That needs no schema, as the wire type says where a value ends.
//
// A group is the one value that does not say its size. Its fields lie between a start tag and an end tag:
//
//   0b 10 01 0c   0b starts group 1, 10 01 is field 2 with the value 1, and 0c ends group 1
import { fixedWidthOf, skipBytes } from "./fixed.ts";
import { type Input, withFieldPath } from "./input.ts";
import { readValueEnd } from "./length.ts";
import { tooDeep } from "./limits.ts";
import { fieldNumberOf, LEN, NO_TAG, nextTag, SGROUP, VARINT, wireTypeOf } from "./tag.ts";
import { readVarint32 } from "./varint.ts";

/** Reads the value that follows `tag`, and drops it. `depth` counts the messages and groups around the field. */
export function skipValue(input: Input, tag: number, depth: number, maxDepth: number): void {
  const wireType = wireTypeOf(tag);
  if (wireType === VARINT) readVarint32(input);
  else if (wireType === LEN) input.offset = readValueEnd(input);
  else if (wireType === SGROUP) skipGroup(input, fieldNumberOf(tag), depth, maxDepth);
  else skipBytes(input, fixedWidthOf(wireType));
}

/** Passes over the rest of a group whose start tag has been read. Returns where its end tag starts. */
export function skipGroup(input: Input, number: number, depth: number, maxDepth: number): number {
  // Groups may hold groups, and recursion could exhaust the call stack. `NO_TAG` closes the last group of this list.
  const openGroups = [number];
  for (;;) {
    const tagStart = input.offset;
    if (depth + openGroups.length > maxDepth) throw withFieldPath(input, tooDeep(maxDepth, tagStart));
    const tag = nextTag(input, openGroups[openGroups.length - 1]);
    if (tag === NO_TAG) openGroups.pop();
    else if (wireTypeOf(tag) === SGROUP) openGroups.push(fieldNumberOf(tag));
    else skipValue(input, tag, depth, maxDepth);
    if (openGroups.length === 0) return tagStart;
  }
}
