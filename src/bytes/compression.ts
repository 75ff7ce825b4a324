import { collect } from "./stream.ts";
import type { Bytes } from "./view.ts";

export function gzip(bytes: Uint8Array): Promise<Bytes> {
  const compressed = inPieces(bytes).pipeThrough(new CompressionStream("gzip"));
  return collect(compressed, Number.POSITIVE_INFINITY) as Promise<Bytes>;
}

/**
 * Undefined as soon as the result passes `maxBytes`. Rejects if the data is broken, or is followed by anything but
 * zero padding. The members of a gzip file are joined, except where there is no `node:zlib`: see `nodeZlib`.
 */
export async function decompress(
  bytes: Uint8Array,
  format: "gzip" | "deflate",
  maxBytes: number,
): Promise<Bytes | undefined> {
  const zlib = nodeZlib();
  if (!zlib) return collect(inPieces(bytes).pipeThrough(new DecompressionStream(format)), maxBytes);

  const inflater = format === "gzip" ? zlib.createGunzip() : zlib.createInflate();
  inflater.end(bytes);
  const plain = await collect(inflater, maxBytes);
  // zlib stops without an error at a zero byte after a gzip member, and at the end of a deflate stream.
  if (plain && bytes.subarray(inflater.bytesWritten).some((byte) => byte !== 0)) {
    throw new Error("other bytes follow the compressed data");
  }
  return plain;
}

/**
 * Node 20.16 and later, Bun and Deno have it. The standard DecompressionStream refuses padding and a second gzip
 * member, and Deno's accepts deflate data that is cut short. Asking for the module this way keeps it out of bundles.
 */
export function nodeZlib(): typeof import("node:zlib") | undefined {
  return globalThis.process?.getBuiltinModule?.("zlib");
}

/** Streams the bytes in small pieces, as a platform may inflate a whole piece before the limit is checked. */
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
