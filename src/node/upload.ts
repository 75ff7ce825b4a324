// Sends a stream of requests. The first ones are buffered, so that a retry can send them again on a new HTTP/2 stream.
import type { ClientHttp2Stream } from "node:http2";
import type { Bytes } from "../bytes/view.ts";

/** The size of the retry buffer. Its last message may exceed this. */
const MAX_BUFFERED_BYTES = 1_048_576;
/** A buffered message counts as at least this many bytes, so that tiny messages fill the buffer too. */
const MIN_FRAME_COST = 64;

export class Upload {
  /** Aborting resets the stream. `close` would end it first, and the server could take a part for the whole. */
  readonly controller = new AbortController();
  /** Whether the stream's write buffer is full. */
  isBlocked = false;
  private stream: ClientHttp2Stream | undefined;
  private retryBuffer: Bytes[] | undefined = [];
  private bufferedBytes = 0;
  private hasEnded = false;
  private isStopped = false;
  private wake = (): void => {};

  /** `onBlocked` runs when `isBlocked` changes. */
  constructor(private readonly onBlocked: () => void) {}

  get canRestart(): boolean {
    return this.retryBuffer !== undefined;
  }

  /** Switches to a new stream, and first sends the buffered requests on it. */
  sendOn(stream: ClientHttp2Stream): void {
    this.stream = stream;
    this.setBlocked(false);
    stream.on("drain", () => stream === this.stream && this.setBlocked(false));
    for (const frame of this.retryBuffer ?? []) this.write(stream, frame);
    if (this.hasEnded) stream.end();
  }

  /** Sends the frames. Each is read only when the stream can take more data. */
  async run(frames: AsyncIterable<Bytes>): Promise<void> {
    if (!(await this.waitForRoom())) return;
    for await (const frame of frames) {
      // If the stream was lost while this frame was awaited, the frame is only kept for the next one.
      if (this.stream?.writable) {
        if (this.bufferedBytes > MAX_BUFFERED_BYTES) this.commit();
        this.write(this.stream, frame);
      }
      this.retryBuffer?.push(frame);
      this.bufferedBytes += Math.max(frame.length, MIN_FRAME_COST);
      if (!(await this.waitForRoom())) return;
    }
    // The frames may have ended only because the call did.
    if (this.isStopped) return;
    this.hasEnded = true;
    if (this.stream?.writable) this.stream.end();
  }

  /** Drops the retry buffer. From now on, the call cannot be retried. */
  commit(): void {
    this.retryBuffer = undefined;
  }

  stop(): void {
    this.isStopped = true;
    this.commit();
    this.wake();
  }

  private write(stream: ClientHttp2Stream, frame: Bytes): void {
    if (!stream.write(frame)) this.setBlocked(true);
  }

  private setBlocked(isBlocked: boolean): void {
    this.isBlocked = isBlocked;
    this.onBlocked();
    this.wake();
  }

  /** Waits until the stream can take more data. Returns false if the call has stopped. */
  private async waitForRoom(): Promise<boolean> {
    while (!this.isStopped && (this.isBlocked || !this.stream?.writable)) {
      await new Promise<void>((wake) => Object.assign(this, { wake }));
    }
    return !this.isStopped;
  }
}
