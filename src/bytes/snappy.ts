// Snappy's block format, as Prometheus sends it: the plain size as a varint, and then literals and copies.

/** The two low bits of an element's first byte give its kind. The other two kinds are copies with longer distances. */
const LITERAL = 0;
const SHORT_COPY = 1;
const LONGEST_INLINE_LITERAL = 60;
const LONGEST_PREAMBLE = 5;

/** Undefined if the result would pass `maxBytes`. Throws if the data is broken. */
export function unsnappy(bytes: Uint8Array, maxBytes: number): Uint8Array | undefined {
  const start = bytes.subarray(0, LONGEST_PREAMBLE).findIndex((byte) => byte < 128) + 1;
  const claimed = bytes.subarray(0, start).reduceRight((value, byte) => value * 128 + (byte & 127), 0);
  // The first pass writes nothing, so that bytes which only claim a large size cost no memory.
  const size = start === 0 ? -1 : readElements(bytes, start);
  if (size !== claimed) throw new Error("the snappy data is broken");
  if (size > maxBytes) return undefined;
  const plain = new Uint8Array(size);
  readElements(bytes, start, plain);
  return plain;
}

/** The size of what the elements stand for, or -1 if they are broken. */
function readElements(bytes: Uint8Array, start: number, plain?: Uint8Array): number {
  let offset = start;
  let size = 0;
  const littleEndian = (width: number): number => {
    let value = 0;
    for (let index = 0; index < width; index++) value += bytes[offset++] * 256 ** index;
    return value;
  };
  while (offset < bytes.length) {
    const kind = bytes[offset] & 3;
    const high = bytes[offset++] >> 2;
    let length = high + 1;
    if (kind === LITERAL) {
      if (length > LONGEST_INLINE_LITERAL) length = littleEndian(length - LONGEST_INLINE_LITERAL) + 1;
      plain?.set(bytes.subarray(offset, offset + length), size);
      offset += length;
    } else {
      if (kind === SHORT_COPY) length = (high & 7) + 4;
      const distance = kind === SHORT_COPY ? (high >> 3) * 256 + littleEndian(1) : littleEndian(2 * (kind - 1));
      if (!(distance > 0 && distance <= size)) return -1;
      // A copy may overlap what it writes, so it goes byte by byte.
      if (plain) for (let at = size; at < size + length; at++) plain[at] = plain[at - distance];
    }
    size += length;
  }
  return offset === bytes.length ? size : -1;
}
