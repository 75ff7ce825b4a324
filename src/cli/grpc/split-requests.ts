// Cuts a stream of input into requests, each as soon as it is whole, so that a two-way call can be a conversation.
import { concatBytes } from "../../bytes/view.ts";
import { streamBodies } from "../../inspect/frames.ts";
import { MAX_INPUT_BYTES } from "../../inspect/input/budget.ts";
import { LEN, wireTypeOf } from "../../wire/tag.ts";
import { varintEnd, varintNumber } from "../../wire/varint.ts";

/** grpcurl's record separator, and the line that `call` and `decode` print before a message. */
const TEXT_SEPARATOR = new RegExp(`${String.fromCharCode(0x1e)}|\\n# message (\\d{1,15})\\r?(?=\\n)`);
const LONGEST_SEPARATOR = 30;

/** A separator's line stands for a message even if that is empty. */
export async function* splitText(chunks: AsyncIterable<string> | Iterable<string>): AsyncGenerator<string> {
  let [text, tail, isAnnounced] = ["", "\n", false];
  for await (const chunk of chunks) {
    tail += chunk;
    for (let match = TEXT_SEPARATOR.exec(tail); match; match = TEXT_SEPARATOR.exec(tail)) {
      text += tail.slice(0, match.index);
      if (match[1] !== "1" || text.trim()) yield text.replace(/^\n/, "");
      [text, tail, isAnnounced] = ["", tail.slice(match.index + match[0].length), match[1] !== undefined];
    }
    text += tail.slice(0, -LONGEST_SEPARATOR);
    tail = tail.slice(-LONGEST_SEPARATOR);
  }
  if (isAnnounced || (text + tail).trim()) yield (text + tail).replace(/^\n/, "");
}

/** Only finds where each value ends. The parser judges it. */
export async function* splitJson(chunks: AsyncIterable<string> | Iterable<string>): AsyncGenerator<string> {
  let value = "";
  let [depth, inString, isEscaped] = [0, false, false];
  for await (const chunk of chunks) {
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const character = chunk[index];
      if (isEscaped) isEscaped = false;
      else if (inString && character === "\\") isEscaped = true;
      else if (character === '"') inString = !inString;
      else if (!inString && "{[".includes(character)) depth++;
      else if (!inString && "}]".includes(character)) depth--;
      if (inString || depth > 0 || !/["}\]\s]/.test(character)) continue;
      value += chunk.slice(start, index + 1);
      if (value.trim()) yield value;
      [value, start] = ["", index + 1];
    }
    value += chunk.slice(start);
  }
  if (value.trim()) yield value;
}

/** A request for each length-delimited field, as pw-grpc-client's `-is` has it. */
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
  // What is left is no whole field, and this says why.
  yield* streamBodies(concatBytes(parts));
}

/** The size of the first field, or of what it takes to go on. Bytes that start no such field are given up at once. */
function fieldSize(bytes: Uint8Array): number {
  const tagEnd = varintEnd(bytes, 0, bytes.length);
  const start = tagEnd < 0 ? -1 : varintEnd(bytes, tagEnd, bytes.length);
  if (start < 0) return bytes.length < 20 ? bytes.length + 1 : bytes.length;
  return wireTypeOf(bytes[0]) === LEN ? start + varintNumber(bytes, tagEnd, start) : bytes.length;
}
