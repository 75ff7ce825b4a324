// Splits the input of `call` into requests, and yields each as soon as it is complete.

import { concatBytes } from "../../bytes/view.ts";
import { streamBodies } from "../../inspect/frames.ts";
import { MAX_INPUT_BYTES } from "../../inspect/input/budget.ts";
import { LEN, wireTypeOf } from "../../wire/tag.ts";
import { varintEnd, varintNumber } from "../../wire/varint.ts";
import { splitJson } from "../io/split-json.ts";
import type { Chunks } from "../io/split-text.ts";

/** grpcurl's record separator, and the line that `call` and `decode` print before a message. */
const TEXT_SEPARATOR = new RegExp(`${String.fromCharCode(0x1e)}|\\n# message (\\d{1,15})\\r?(?=\\n)`);
const LONGEST_SEPARATOR = 30;

/** A "# message N" line starts a request, even if no text follows it. Comments around the requests start none. */
export async function* splitText(chunks: Chunks): AsyncGenerator<string> {
  let [text, tail, hasHeading] = ["", "\n", false];
  let isFirst = true;
  for await (const chunk of chunks) {
    tail += chunk;
    for (let match = TEXT_SEPARATOR.exec(tail); match; match = TEXT_SEPARATOR.exec(tail)) {
      text += tail.slice(0, match.index);
      if (match[1] !== "1" || hasHeading || hasFields(text)) yield text.replace(/^\n/, "");
      isFirst = false;
      [text, tail, hasHeading] = ["", tail.slice(match.index + match[0].length), match[1] !== undefined];
    }
    // The next chunk may complete a separator that starts in the tail.
    text += tail.slice(0, -LONGEST_SEPARATOR);
    tail = tail.slice(-LONGEST_SEPARATOR);
  }
  text += tail;
  if (hasHeading || (isFirst ? text.trim() : hasFields(text))) yield text.replace(/^\n/, "");
}

function hasFields(text: string): boolean {
  return text.replace(/#[^\n]*/g, "").trim() !== "";
}

export async function* splitJsonRequests(chunks: Chunks): AsyncGenerator<string> {
  for await (const { text } of splitJson(chunks)) yield text;
}

/** Yields the content of each length-delimited field as one request, as pw-grpc-client's `-is` does. */
export async function* splitFields(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let [size, needed] = [0, 0];
  for await (const chunk of chunks) {
    parts.push(chunk);
    size += chunk.length;
    if (size < needed) continue;
    let rest: Uint8Array = concatBytes(parts);
    for (needed = fieldSize(rest); needed <= rest.length; needed = fieldSize(rest)) {
      yield* streamBodies(rest.subarray(0, needed));
      rest = rest.subarray(needed);
    }
    if (needed > MAX_INPUT_BYTES) throw new Error(`a request is over the limit of ${MAX_INPUT_BYTES} bytes`);
    [parts, size] = [[rest], rest.length];
  }
  // Any bytes that are left are an incomplete field, for which this throws.
  yield* streamBodies(concatBytes(parts));
}

/**
 * How many bytes must have arrived before the first field can be read. If the bytes cannot start a length-delimited
 * field, that is their own length, so that the caller rejects them at once.
 */
function fieldSize(bytes: Uint8Array): number {
  const tagEnd = varintEnd(bytes, 0, bytes.length);
  const start = tagEnd < 0 ? -1 : varintEnd(bytes, tagEnd, bytes.length);
  if (start < 0) return bytes.length < 20 ? bytes.length + 1 : bytes.length;
  return wireTypeOf(bytes[0]) === LEN ? start + varintNumber(bytes, tagEnd, start) : bytes.length;
}
