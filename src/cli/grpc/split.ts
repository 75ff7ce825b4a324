// Cuts a stream of input into requests, each as soon as it is whole, so that a two-way call can be a conversation.
import { concatBytes } from "../../bytes/view.ts";
import { streamBodies } from "../../inspect/frames.ts";
import { scanField } from "../../inspect/scan.ts";

/** grpcurl's record separator, and the line that `call` and `decode` print between messages. */
const TEXT_SEPARATOR = new RegExp(`${String.fromCharCode(0x1e)}|^# message \\d+\\r?\\n`, "m");

export async function* splitText(chunks: AsyncIterable<string> | Iterable<string>): AsyncGenerator<string> {
  let rest = "";
  let isFirst = true;
  for await (const chunk of chunks) {
    // Only the last line of what came before can be the start of a separator.
    const start = rest.lastIndexOf("\n") + 1;
    const parts = (rest.slice(start) + chunk).split(TEXT_SEPARATOR);
    parts[0] = rest.slice(0, start) + parts[0];
    rest = parts.pop() as string;
    for (const part of parts) {
      if (!isFirst || part.trim()) yield part;
      isFirst = false;
    }
  }
  if (rest.trim()) yield rest;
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
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of chunks) {
    rest = concatBytes([rest, chunk]);
    for (let field = scanField(rest, 0, rest.length); field; field = scanField(rest, 0, rest.length)) {
      yield* streamBodies(rest.subarray(0, field.end));
      rest = rest.subarray(field.end);
    }
  }
  // What is left is no whole field, and this says why.
  yield* streamBodies(rest);
}
