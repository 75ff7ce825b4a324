import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { type ByteInput, type Bytes, concatBytes, toBytes } from "../bytes/view.ts";
import { printable } from "../support/printable.ts";
import {
  bodyLength,
  COMPRESSED,
  FRAME_HEADER_BYTES,
  type Frame,
  frameOf,
  splitFrames,
  TRAILERS,
} from "../wire/frames.ts";
import { readFields } from "../wire/read-fields.ts";
import { isFieldNumber, LEN, MAX_FIELD_NUMBER } from "../wire/tag.ts";
import { Writer } from "../wire/writer.ts";
import { readOptions } from "./arguments.ts";
import { invalidInput, invalidOption } from "./error.ts";
import { type Budget, createBudget } from "./input/budget.ts";
import { type Compression, expand, findCompression } from "./input/compressed.ts";
import type { OpenedInput } from "./input/opened.ts";

/** Options for `wrapFrames`. */
export interface WrapFramesOptions {
  /** Writes one frame for each length-delimited field of the message. */
  stream?: boolean;
}

/** Options for `unwrapFrames`. */
export interface UnwrapFramesOptions {
  /** Accepts any number of frames, and writes one field for each frame. */
  stream?: boolean;
  /** The field number to write with `stream`. The default is 1. */
  tag?: number;
  /** The maximum size of the frames after decompression, in bytes. The default is 256 MiB. */
  maxBytes?: number;
}

/**
 * Wraps a message in a gRPC frame. With `stream`, writes one frame for each length-delimited field instead.
 * @example wrapFrames(fromHex("089601")) // 00 00 00 00 03 08 96 01
 */
export function wrapFrames(input: ByteInput, options?: WrapFramesOptions): Bytes {
  const { stream } = readOptions(options, ["stream"]);
  const bytes = toBytes(input);
  const bodies = stream ? streamBodies(bytes) : [bytes];
  return concatBytes(bodies.map((body) => frameOf(body)));
}

/**
 * Returns the message inside a gRPC frame. With `stream`, returns a message that has one field, numbered `tag`, for
 * each frame. Trailers are omitted.
 * @example await unwrapFrames(fromHex("0000000003089601")) // 08 96 01
 */
export async function unwrapFrames(input: ByteInput, options?: UnwrapFramesOptions): Promise<Bytes> {
  const { stream, tag = 1, maxBytes } = readOptions(options, ["stream", "tag", "maxBytes"]);
  if (!isFieldNumber(tag)) throw invalidOption(`the tag must be from 1 to ${MAX_FIELD_NUMBER}`);
  const { messages } = await openFrames(toBytes(input), createBudget(maxBytes));
  if (stream) return messages.reduce((writer, message) => writer.bytes(tag, message), new Writer()).finish();
  if (messages.length === 1) return concatBytes(messages);
  throw invalidInput(`expected one message frame, found ${messages.length}; unwrap it as a stream`);
}

/** Returns the messages in gRPC, gRPC-Web or Connect frames. `encoding` is the compression from the HTTP headers. */
export async function openFrames(bytes: Uint8Array, budget: Budget, encoding?: Compression): Promise<OpenedInput> {
  const frames = findFrames(bytes);
  if (typeof frames === "string") throw invalidInput(frames);
  const messages: Uint8Array[] = [];
  const notes = new Set<string>();
  for (const { flags, body } of frames) {
    let plain = body;
    // Some senders mark an empty message as compressed, and compress nothing.
    if (flags & COMPRESSED && body.length > 0) {
      const compression = findCompression(body) ?? encoding ?? "zlib";
      plain = await expand(body, compression, budget);
      notes.add(compression === "zlib" ? "deflate" : compression);
    }
    if (flags & TRAILERS) notes.add(`gRPC-Web trailers (${summaryOf(plain)})`);
    else if (flags & END_OF_STREAM) notes.add(`Connect's end of stream (${summaryOf(plain)})`);
    else messages.push(plain);
  }
  const count = messages.length === 1 ? "gRPC frame" : `${messages.length} gRPC frames`;
  return { messages, detected: [count, ...notes] };
}

/** The flag of Connect's last frame, whose body holds the outcome as JSON. */
const END_OF_STREAM = 2;

/** Like `splitFrames`, but also accepts Connect's end-of-stream frame at the end. A string result is an error. */
export function findFrames(bytes: Uint8Array): Frame[] | string {
  let last = 0;
  const endOf = (start: number): number => start + FRAME_HEADER_BYTES + bodyLength(bytes, start);
  while (endOf(last) < bytes.length) last = endOf(last);
  const flags = bytes[last];
  if ((flags & ~COMPRESSED) !== END_OF_STREAM || endOf(last) !== bytes.length) return splitFrames(bytes);
  const frames = splitFrames(bytes.subarray(0, last));
  return typeof frames === "string" ? frames : [...frames, { flags, body: bytes.subarray(last + FRAME_HEADER_BYTES) }];
}

function summaryOf(body: Uint8Array): string {
  const lines = decodeUtf8Leniently(body.subarray(0, 1024)).trim().replace(/\r?\n/g, "; ");
  return printable(lines) || "empty";
}

export function streamBodies(bytes: Uint8Array): Uint8Array[] {
  return readFields(bytes).map((field) => {
    if (field.wireType === LEN) return field.value;
    throw invalidInput(`field ${field.number} is not length-delimited, so it cannot be a frame`);
  });
}
