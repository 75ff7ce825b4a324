import { describe } from "../support/describe.ts";
import { BytesError } from "./error.ts";
import { type ByteInput, type Bytes, concatBytes, toBytes, viewOf } from "./view.ts";

/** Bytes that arrive in pieces: a web or Node stream, any iterable of chunks, or the bytes all at once. */
export type ByteStream = ReadableStream<ByteInput> | AsyncIterable<ByteInput> | Iterable<ByteInput> | ByteInput;

/** The chunks of any kind of stream. Leaving the loop early cancels the stream. */
export async function* chunksOf(stream: ByteStream): AsyncGenerator<Uint8Array> {
  if (typeof stream !== "object" || stream === null || viewOf(stream)) {
    yield toBytes(stream as ByteInput);
  } else if ("getReader" in stream) {
    // Not every browser can iterate a ReadableStream.
    const reader = stream.getReader();
    try {
      for (let step = await reader.read(); !step.done; step = await reader.read()) yield toBytes(step.value);
    } finally {
      reader.cancel().catch(() => {});
    }
  } else if (Symbol.asyncIterator in stream || Symbol.iterator in stream) {
    for await (const chunk of stream as AsyncIterable<ByteInput>) yield toBytes(chunk);
  } else {
    throw new BytesError("not-bytes", `expected bytes or a stream of them, found ${describe(stream)}`);
  }
}

/** All of a stream, or undefined as soon as it passes `maxBytes`. */
export async function collect(stream: ByteStream | null, maxBytes: number): Promise<Bytes | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(stream ?? [])) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return concatBytes(chunks);
}
