import { collect } from "./stream.ts";
import type { Bytes } from "./view.ts";

export function gzip(bytes: Uint8Array): Promise<Bytes> {
  return collect(
    inPieces(bytes).pipeThrough(new CompressionStream("gzip")),
    Number.POSITIVE_INFINITY,
  ) as Promise<Bytes>;
}

/** Undefined as soon as the result passes `maxBytes`. Rejects if the data is broken. */
export function decompress(
  bytes: Uint8Array,
  format: "gzip" | "deflate",
  maxBytes: number,
): Promise<Bytes | undefined> {
  return collect(inPieces(bytes).pipeThrough(new DecompressionStream(format)), maxBytes);
}

/** Small pieces, as a platform may inflate a whole piece before the limit is checked. */
function inPieces(bytes: Uint8Array): ReadableStream<BufferSource> {
  let offset = 0;
  return new ReadableStream({
    pull(controller): void {
      if (offset < bytes.length) controller.enqueue(bytes.slice(offset, offset + 16_384));
      else controller.close();
      offset += 16_384;
    },
  });
}
