import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { type ByteInput, type Bytes, concatBytes, toBytes } from "../bytes/view.ts";
import { printable } from "../support/printable.ts";
import { readFields } from "../wire/fields.ts";
import { COMPRESSED, frameOf, splitFrames, TRAILERS } from "../wire/frames.ts";
import { isFieldNumber, LEN, MAX_FIELD_NUMBER } from "../wire/tag.ts";
import { Writer } from "../wire/writer.ts";
import { readOptions } from "./arguments.ts";
import { InspectError, invalidOption } from "./error.ts";
import { type Budget, createBudget, inflate, isGzip } from "./input/gzip.ts";

export interface WrapFramesOptions {
  /** Makes a frame of each length-delimited field. */
  stream?: boolean;
}

export interface UnwrapFramesOptions {
  /** Takes any number of frames, and makes a field of each. */
  stream?: boolean;
  /** The number of those fields. 1 by default. */
  tag?: number;
  /** The most that compressed frames may expand to. 256 MiB by default. */
  maxBytes?: number;
}

/**
 * A message in a gRPC frame, or with `stream` a frame for each of its length-delimited fields.
 * @example wrapFrames(fromHex("089601")) // 00 00 00 00 03 08 96 01
 */
export function wrapFrames(input: ByteInput, options?: WrapFramesOptions): Bytes {
  const { stream } = readOptions(options, ["stream"]);
  const bytes = toBytes(input);
  const bodies = stream ? streamBodies(bytes) : [bytes];
  return concatBytes(bodies.map((body) => frameOf(body)));
}

/**
 * The message in a gRPC frame, or with `stream` a field numbered `tag` for each frame. Trailers are left out.
 * @example await unwrapFrames(fromHex("0000000003089601")) // 08 96 01
 */
export async function unwrapFrames(input: ByteInput, options?: UnwrapFramesOptions): Promise<Bytes> {
  const { stream, tag = 1, maxBytes } = readOptions(options, ["stream", "tag", "maxBytes"]);
  if (!isFieldNumber(tag)) throw invalidOption(`the tag must be from 1 to ${MAX_FIELD_NUMBER}`);
  const { messages } = await openFrames(toBytes(input), createBudget(maxBytes));
  if (stream) return messages.reduce((writer, message) => writer.bytes(tag, message), new Writer()).finish();
  if (messages.length === 1) return concatBytes(messages);
  throw new InspectError(
    "invalid-input",
    `expected one message frame, found ${messages.length}; unwrap it as a stream`,
  );
}

export async function openFrames(
  bytes: Uint8Array,
  budget: Budget,
): Promise<{ messages: Uint8Array[]; detected: string[] }> {
  const frames = splitFrames(bytes);
  if (typeof frames === "string") throw new InspectError("invalid-input", frames);
  const messages: Uint8Array[] = [];
  const notes = new Set<string>();
  for (const { flags, body } of frames) {
    const format = isGzip(body) ? "gzip" : "deflate";
    const plain = flags & COMPRESSED ? await inflate(body, format, budget) : body;
    if (flags & COMPRESSED) notes.add(format);
    if (flags & TRAILERS) notes.add(describeTrailers(plain));
    else messages.push(plain);
  }
  const count = messages.length === 1 ? "gRPC frame" : `${messages.length} gRPC frames`;
  return { messages, detected: [count, ...notes] };
}

function describeTrailers(body: Uint8Array): string {
  const lines = decodeUtf8Leniently(body.subarray(0, 1024)).trim().replace(/\r?\n/g, "; ");
  return `gRPC-Web trailers (${printable(lines) || "empty"})`;
}

export function streamBodies(bytes: Uint8Array): Uint8Array[] {
  return readFields(bytes).map((field) => {
    if (field.wireType === LEN) return field.value;
    throw new InspectError("invalid-input", `field ${field.number} is not length-delimited, so it cannot be a frame`);
  });
}
