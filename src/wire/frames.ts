// gRPC sends each message in a frame: a byte of flags, the body's length in four big-endian bytes, and the body.
//
//   00      00 00 00 03   08 96 01
//   flags   length        body
import { type Bytes, concatBytes } from "../bytes/view.ts";

export const FRAME_HEADER_BYTES = 5;
/** The flag of a compressed body. */
export const COMPRESSED = 1;
/** In gRPC-Web, the form of gRPC for browsers, this flags the last frame. It holds the call's status as text. */
export const TRAILERS = 0x80;

export interface Frame {
  flags: number;
  body: Uint8Array;
}

export function frameOf(body: Uint8Array, flags = 0): Bytes {
  const { length } = body;
  const frame = new Uint8Array(FRAME_HEADER_BYTES + length);
  frame.set([flags, length >>> 24, length >>> 16, length >>> 8, length]);
  frame.set(body, FRAME_HEADER_BYTES);
  return frame;
}

export function bodyLength(bytes: Uint8Array, frameStart: number): number {
  const at = frameStart + 1;
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
}

function areKnownFlags(flags: number): boolean {
  return (flags & ~(COMPRESSED | TRAILERS)) === 0;
}

function unknownFlags(flags: number): string {
  return `expected a gRPC frame's flag (0, 1, 128 or 129), found ${flags}`;
}

/** The frames of a whole input, or a sentence that says what is wrong with them. */
export function splitFrames(bytes: Uint8Array): Frame[] | string {
  const frames: Frame[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const flags = bytes[offset];
    const left = bytes.length - offset - FRAME_HEADER_BYTES;
    if (!areKnownFlags(flags)) return `offset ${offset}: ${unknownFlags(flags)}`;
    if (left < 0) return `offset ${offset}: a gRPC frame's header is cut short`;
    const length = bodyLength(bytes, offset);
    if (length > left) return `offset ${offset}: a gRPC frame is cut short: expected ${length} bytes, found ${left}`;
    offset += FRAME_HEADER_BYTES + length;
    frames.push({ flags, body: bytes.subarray(offset - length, offset) });
  }
  return frames;
}

/** The caller of a `FrameReader` makes the errors, so that it can choose their class. */
interface FrameErrors {
  malformed(problem: string): Error;
  tooLarge(maxBytes: number): Error;
}

/** Reads frames as their bytes arrive. A body over `maxBytes` is refused as soon as its header is read. */
export class FrameReader {
  private chunks: Uint8Array[] = [];
  private size = 0;
  /** How many bytes must be waiting before anything more can be read: a header, or a whole frame. */
  private needed = FRAME_HEADER_BYTES;

  constructor(
    private readonly maxBytes: number,
    private readonly errors: FrameErrors,
  ) {}

  get isMidFrame(): boolean {
    return this.size > 0;
  }

  /** The frames that this chunk completes. Take them all before the next call. */
  *read(chunk: Uint8Array): Generator<Frame> {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size < this.needed) return;
    // Joining copies the bytes, so it waits until the header or the frame is whole.
    let rest = this.chunks.length === 1 ? chunk : concatBytes(this.chunks);
    for (this.needed = this.frameSize(rest); rest.length >= this.needed; this.needed = this.frameSize(rest)) {
      yield { flags: rest[0], body: rest.subarray(FRAME_HEADER_BYTES, this.needed) };
      rest = rest.subarray(this.needed);
    }
    this.chunks = rest.length > 0 ? [rest] : [];
    this.size = rest.length;
  }

  /** The size of the frame that starts these bytes. While its header is incomplete, the size of a header. */
  private frameSize(bytes: Uint8Array): number {
    if (bytes.length < FRAME_HEADER_BYTES) return FRAME_HEADER_BYTES;
    if (!areKnownFlags(bytes[0])) throw this.errors.malformed(unknownFlags(bytes[0]));
    const length = bodyLength(bytes, 0);
    if (length > this.maxBytes) throw this.errors.tooLarge(this.maxBytes);
    return FRAME_HEADER_BYTES + length;
  }
}
