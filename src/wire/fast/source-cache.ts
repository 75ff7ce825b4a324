/** What the fast paths keep about the source while one outermost message is read. */
export interface SourceCache {
  /** The source's own `buffer` and `byteOffset`, which are slow getters on a typed array. Set by the first view. */
  buffer: ArrayBufferLike | undefined;
  byteOffset: number;
  /** The source, for reading several bytes at once. Undefined if it is shorter than `LONG_SOURCE`. */
  words: DataView | undefined;
  /** The source from `textStart` on, with one character for each byte. See `sliceAscii` in string.ts. */
  text: string;
  textStart: number;
}

type CachedSource = { source: Uint8Array; cache?: SourceCache };

/** Only a source of this many bytes repays the cost of a DataView and of a window of text. */
const LONG_SOURCE = 256;

export function cacheFor(source: Uint8Array): SourceCache {
  const words = source.length < LONG_SOURCE ? undefined : new DataView(source.buffer, source.byteOffset, source.length);
  return { buffer: undefined, byteOffset: 0, words, text: "", textStart: 0 };
}

/** A fast path for `source.subarray`. Gain: 1.14 on Payment decode, with `compile` on Node 26. */
export function viewAt({ source, cache }: CachedSource, start: number, end: number): Uint8Array {
  if (cache === undefined) return source.subarray(start, end);
  if (cache.buffer === undefined) {
    cache.buffer = source.buffer;
    cache.byteOffset = source.byteOffset;
  }
  return new Uint8Array(cache.buffer, cache.byteOffset + start, end - start);
}
