// Reads frames as their bytes arrive.
//
//   00 00 00 00 03 08 96 01   not compressed, three bytes, and the message
import { decompress } from "../bytes/compression.ts";
import { concatBytes } from "../bytes/view.ts";
import { FRAME_HEADER_BYTES, type Frame } from "../inspect/frames.ts";
import { badReply, GrpcError } from "./error.ts";

export class FrameReader {
  private chunks: Uint8Array[] = [];
  private size = 0;
  /** How many bytes it takes to go on: a header, or a whole frame. */
  private needed = FRAME_HEADER_BYTES;

  constructor(private readonly maxBytes: number) {}

  get isMidFrame(): boolean {
    return this.size > 0;
  }

  /** The frames that this chunk completes. Chunks are joined only once a frame is whole. */
  *read(chunk: Uint8Array): Generator<Frame> {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size < this.needed) return;
    let rest = this.chunks.length === 1 ? chunk : concatBytes(this.chunks);
    for (this.needed = this.frameSize(rest); rest.length >= this.needed; this.needed = this.frameSize(rest)) {
      yield { flags: rest[0], body: rest.subarray(FRAME_HEADER_BYTES, this.needed) };
      rest = rest.subarray(this.needed);
    }
    this.chunks = rest.length > 0 ? [rest] : [];
    this.size = rest.length;
  }

  async inflate(body: Uint8Array, encoding: string | undefined): Promise<Uint8Array> {
    if (encoding !== "gzip" && encoding !== "deflate") {
      throw badReply(
        `a message is compressed, and its encoding is ${encoding ?? "not named"}; gzip and deflate can be read`,
      );
    }
    const plain = await decompress(body, encoding, this.maxBytes).catch((cause) => {
      throw badReply(`a message's ${encoding} data is broken`, cause);
    });
    if (!plain) throw this.tooLarge();
    return plain;
  }

  private frameSize(bytes: Uint8Array): number {
    if (bytes.length < FRAME_HEADER_BYTES) return FRAME_HEADER_BYTES;
    if (bytes[0] & 0x7e) throw badReply(`expected a frame's flag (0, 1, 128 or 129), found ${bytes[0]}`);
    const length = ((bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4]) >>> 0;
    if (length > this.maxBytes) throw this.tooLarge();
    return FRAME_HEADER_BYTES + length;
  }

  private tooLarge(): GrpcError {
    return new GrpcError("resource_exhausted", `a reply is over the limit of ${this.maxBytes} bytes (maxBytes)`);
  }
}
