// A message does not mark its own end. In a delimited stream, each message is preceded by its length.
//
//   03 08 96 01            as a varint, which is protobuf's own way
//   00 00 00 03 08 96 01   as "uint32be": four bytes, highest first

import { finishOutput, type Output, takeBuffer, writeRaw } from "../bytes/output.ts";
import { type ByteStream, chunksOf } from "../bytes/stream.ts";
import { type ByteInput, type Bytes, concatBytes, toBytes } from "../bytes/view.ts";
import { checkLimit, checkOptions } from "../support/options.ts";
import { invalidOption, WireError } from "./error.ts";
import { MAX_MESSAGE_BYTES } from "./limits.ts";
import { encodeVarint } from "./varint.ts";

/** Options for `decodeDelimited`. `encodeDelimited` takes only `prefix`. */
export interface DelimitedOptions {
  /** How each length is written: as a varint, which is the default, or in four bytes, big-endian or little-endian. */
  prefix?: "varint" | "uint32be" | "uint32le";
  /** The size limit for each message, in bytes. The default is 16 MiB. */
  maxBytes?: number;
}

/**
 * Returns a message's bytes preceded by their length. Concatenate the results to make a delimited stream.
 * @example encodeDelimited(fromHex("089601")) // 03 08 96 01
 */
export function encodeDelimited(message: ByteInput, options?: Pick<DelimitedOptions, "prefix">): Bytes;
/** With no options, the length is a varint. This form also serves as a callback, as in `list.map(encodeDelimited)`. */
export function encodeDelimited(message: ByteInput): Bytes;
export function encodeDelimited(message: ByteInput, options?: DelimitedOptions): Bytes {
  checkOptions(options, ["prefix"], invalidOption);
  const prefix = prefixOf(options);
  const bytes = toBytes(message);
  if (prefix === "varint") return concatBytes([encodeVarint(bytes.length), bytes]);
  if (bytes.length >= 2 ** 32) throw new WireError("too-large", "a length of 4 GiB or more does not fit four bytes");
  const whole = concatBytes([new Uint8Array(4), bytes]);
  new DataView(whole.buffer).setUint32(0, bytes.length, prefix === "uint32le");
  return whole;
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
  checkOptions(options, ["maxBytes", "prefix"], invalidOption);
  const prefix = prefixOf(options);
  const maxBytes = checkLimit("maxBytes", options?.maxBytes ?? MAX_MESSAGE_BYTES, invalidOption);
  // A chunk may end inside a length, so the prefix is read here one byte at a time.
  let messageStart = 0;
  let length = 0;
  let prefixSize = 0;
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
        if (prefix === "varint") length += (byte & 0x7f) * 2 ** (7 * prefixSize);
        else if (prefix === "uint32le") length += byte * 256 ** prefixSize;
        else length = length * 256 + byte;
        prefixSize++;
        if (length > maxBytes) {
          const limit = { option: "maxBytes", value: maxBytes };
          throw new WireError("too-large", `a message is over the limit of ${maxBytes} bytes`, messageStart, "", limit);
        }
        const isWhole = prefix === "varint" ? byte < 0x80 : prefixSize === 4;
        if (isWhole) body = { buffer: takeBuffer(), length: 0 };
        else if (prefixSize === 10) throw new WireError("invalid-varint", "a length is over ten bytes", messageStart);
      }
      if (body?.length === length) {
        yield finishOutput(body);
        messageStart += prefixSize + length;
        length = prefixSize = 0;
        body = undefined;
      }
    }
  }
  if (prefixSize > 0) {
    const problem = body ? `expected ${length} bytes, found ${body.length}` : "expected a whole length, found the end";
    throw new WireError("truncated", `${problem}; likely cause: the stream was cut short`, messageStart);
  }
}

function prefixOf(options: DelimitedOptions | undefined): NonNullable<DelimitedOptions["prefix"]> {
  const prefix = options?.prefix ?? "varint";
  if (prefix === "varint" || prefix === "uint32be" || prefix === "uint32le") return prefix;
  throw invalidOption('prefix must be "varint", "uint32be" or "uint32le"');
}
