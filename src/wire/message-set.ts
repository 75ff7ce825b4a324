// The course does not need this file. In proto2, the older syntax, an "extension" is a field added to a message from
// outside it. A message set holds only extensions, each as an "item": group 1, with the extension's number in field 2
// and its message in field 3. The number is a value, so it may be too large for a tag.
//
//   0b 10 64 1a 02 08 01 0c   an item: extension 100 is the message { 1: 1 }
import type { Output } from "../bytes/output.ts";
import type { Input } from "./input.ts";
import { skipValue } from "./skip.ts";
import { EGROUP, LEN, makeTag, NO_TAG, nextTag, SGROUP, VARINT, writeTag } from "./tag.ts";
import { readVarint32, writeVarint32 } from "./varint.ts";

const ITEM = 1;
const NUMBER = 2;
const CONTENT = 3;

interface MessageSetItem {
  number: number;
  /** Where the length of the extension's message starts. */
  contentStart: number;
  /** Where the item ends, after its end tag. */
  end: number;
}

/** A message set's type carries these functions, so that the build can leave them out of programs that have none. */
export const MESSAGE_SET = {
  /** Looks ahead from just after `tag`, and leaves `input` where it is. Undefined if no whole item follows. */
  peekItem(input: Input, tag: number, depth: number, maxDepth: number): MessageSetItem | undefined {
    if (tag !== makeTag(ITEM, SGROUP)) return undefined;
    const ahead = { ...input };
    let number = 0;
    let contentStart = 0;
    // The two parts may come in either order. If one comes twice, the first counts.
    for (let part = nextTag(ahead, ITEM); part !== NO_TAG; part = nextTag(ahead, ITEM)) {
      if (part === makeTag(CONTENT, LEN)) contentStart ||= ahead.offset;
      if (part === makeTag(NUMBER, VARINT) && number === 0) number = readVarint32(ahead) >>> 0;
      else skipValue(ahead, part, depth + 1, maxDepth);
    }
    return number && contentStart ? { number, contentStart, end: ahead.offset } : undefined;
  },

  /** Writes all that comes before the length of the extension's message. */
  beginItem(output: Output, number: number): void {
    writeTag(output, ITEM, SGROUP);
    writeTag(output, NUMBER, VARINT);
    writeVarint32(output, number);
    writeTag(output, CONTENT, LEN);
  },

  endItem(output: Output): void {
    writeTag(output, ITEM, EGROUP);
  },
};

export type MessageSetFormat = typeof MESSAGE_SET;
