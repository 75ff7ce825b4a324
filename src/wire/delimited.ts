// A message does not mark its own end. In a delimited stream, each message is preceded by its length as a varint.

import { finishOutput, type Output, takeBuffer, writeRaw } from "../bytes/output.ts";
import { type ByteStream, chunksOf } from "../bytes/stream.ts";
import { type ByteInput, type Bytes, concatBytes, toBytes } from "../bytes/view.ts";
import { checkLimit, checkOptions } from "../support/options.ts";
import { invalidOption, WireError } from "./error.ts";
import { MAX_MESSAGE_BYTES } from "./limits.ts";
import { encodeVarint } from "./varint.ts";

/** Options for `decodeDelimited`. */
export interface DelimitedOptions {
  /** The size limit for each message, in bytes. The default is 16 MiB. */
  maxBytes?: number;
}

/**
 * Returns a message's bytes preceded by their length as a varint. Concatenate the results to make a delimited stream.
 * @example encodeDelimited(fromHex("089601")) // 03 08 96 01
 */
export function encodeDelimited(message: ByteInput): Bytes {
  const bytes = toBytes(message);
  return concatBytes([encodeVarint(bytes.length), bytes]);
}

/**
 * Splits a delimited stream into messages, each in its own buffer. A chunk may end anywhere. Leaving your `for await`
 * loop early cancels the stream.
 * @example for await (const bytes of decodeDelimited(response.body)) Person.decode(bytes);
 */
export async function* decodeDelimited(
  stream: ByteStream,
  options?: DelimitedOptions,
): AsyncGenerator<Bytes, void, undefined> {
  checkOptions(options, ["maxBytes"], invalidOption);
  const maxBytes = checkLimit("maxBytes", options?.maxBytes ?? MAX_MESSAGE_BYTES, invalidOption);
  // A chunk may end inside a length, so the varint is read here one byte at a time.
  let messageStart = 0;
  let length = 0;
  let varintSize = 0;
  // Undefined until the length is whole. It then grows as bytes arrive, so a false length cannot use up the memory.
  let body: Output | undefined;

  for await (const chunk of chunksOf(stream)) {
    for (let offset = 0; offset < chunk.length; ) {
      if (body) {
        const part = chunk.subarray(offset, offset + length - body.length);
        writeRaw(body, part);
        offset += part.length;
      } else {
        const byte = chunk[offset++];
        length += (byte & 0x7f) * 2 ** (7 * varintSize++);
        if (length > maxBytes) {
          const limit = { option: "maxBytes", value: maxBytes };
          throw new WireError("too-large", `a message is over the limit of ${maxBytes} bytes`, messageStart, "", limit);
        }
        if (byte < 0x80) body = { buffer: takeBuffer(), length: 0 };
        else if (varintSize === 10) throw new WireError("invalid-varint", "a length is over ten bytes", messageStart);
      }
      if (body?.length === length) {
        yield finishOutput(body);
        messageStart += varintSize + length;
        length = varintSize = 0;
        body = undefined;
      }
    }
  }
  if (varintSize > 0) {
    const problem = body ? `expected ${length} bytes, found ${body.length}` : "expected a whole length, found the end";
    throw new WireError("truncated", `${problem}; likely cause: the stream was cut short`, messageStart);
  }
}
