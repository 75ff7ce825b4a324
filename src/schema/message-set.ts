// A message set holds only extensions, each as an item: group 1, with its number in field 2 and its bytes in field 3.

import type { Output } from "../bytes/output.ts";
import { type Decoding, readField } from "../codec/decode.ts";
import { MessageCodec } from "../codec/message.ts";
import type { Plan } from "../codec/plan.ts";
import type { AnyMessage } from "../codec/types.ts";
import { EGROUP, LEN, SGROUP, VARINT } from "../wire/format.ts";
import { nextTag, skipValue } from "../wire/read-tag.ts";
import { readBytes } from "../wire/read-value.ts";
import { readVarint32 } from "../wire/read-varint.ts";
import { writeBytes } from "../wire/write-value.ts";
import { writeVarint32 } from "../wire/write-varint.ts";

const [ITEM_START, ITEM_END, NUMBER, CONTENT] = [8 | SGROUP, 8 | EGROUP, 16 | VARINT, 24 | LEN];

export class MessageSetCodec extends MessageCodec {
  override plan(): Plan {
    const plan = super.plan();
    plan.messageSet ??= { readItem, wrapItems };
    plan.sorts = true;
    return plan;
  }
}

function readItem(input: Decoding, tag: number, plan: Plan, message: AnyMessage, depth: number): boolean {
  if (tag !== ITEM_START) return false;
  const item = { ...input };
  let number = 0;
  let contentStart = 0;
  // The number may come after the content.
  for (let part = nextTag(item, 1); part !== 0; part = nextTag(item, 1)) {
    if (part === CONTENT) contentStart ||= item.offset;
    if (part === NUMBER && number === 0) number = readVarint32(item) >>> 0;
    else skipValue(item, part, depth + 1, input.maxDepth);
  }
  const slot = plan.byNumber[number];
  if (!slot || contentStart === 0) return false;
  input.offset = contentStart;
  readField(input, slot, slot.tag, message, false, depth);
  input.offset = item.offset;
  return true;
}

function wrapItems(output: Output, start: number): void {
  const fields = { source: output.buffer.slice(start, output.length), offset: 0, end: output.length - start };
  output.length = start;
  for (let tag = nextTag(fields, 0); tag !== 0; tag = nextTag(fields, 0)) {
    for (const varint of [ITEM_START, NUMBER, tag >>> 3, CONTENT]) writeVarint32(output, varint);
    writeBytes(output, readBytes(fields));
    writeVarint32(output, ITEM_END);
  }
}
