// A stream of requests on its way out, which can begin again on another HTTP/2 stream while it is still short.
import type { ClientHttp2Stream } from "node:http2";
import type { Bytes } from "../bytes/view.ts";

/** This much is kept for a retry, and one message more. */
const MAX_KEPT_BYTES = 1_048_576;
/** What holding a message costs, however short it is. */
const MIN_FRAME_COST = 64;

export class Upload {
  /** Aborting resets the stream. `close` would end it first, and the server could take a part for the whole. */
  readonly controller = new AbortController();
  /** Whether the stream has all that it can take for now. */
  isBlocked = false;
  private stream: ClientHttp2Stream | undefined;
  private kept: Bytes[] | undefined = [];
  private keptBytes = 0;
  private hasEnded = false;
  private isStopped = false;
  private wake = (): void => {};

  /** `onBlocked` runs when `isBlocked` changes. */
  constructor(private readonly onBlocked: () => void) {}

  get canRestart(): boolean {
    return this.kept !== undefined;
  }

  /** Sends all that there has been so far on this stream, and then the rest. */
  sendOn(stream: ClientHttp2Stream): void {
    this.stream = stream;
    this.setBlocked(false);
    stream.on("drain", () => stream === this.stream && this.setBlocked(false));
    for (const frame of this.kept ?? []) this.write(stream, frame);
    if (this.hasEnded) stream.end();
  }

  /** Takes each frame only when a stream has room for it. */
  async run(frames: AsyncIterable<Bytes>): Promise<void> {
    if (!(await this.room())) return;
    for await (const frame of frames) {
      // If the stream was lost while this frame was awaited, the frame is only kept for the next one.
      if (this.stream?.writable) {
        if (this.keptBytes > MAX_KEPT_BYTES) this.commit();
        this.write(this.stream, frame);
      }
      this.kept?.push(frame);
      this.keptBytes += Math.max(frame.length, MIN_FRAME_COST);
      if (!(await this.room())) return;
    }
    // The frames may have ended only because the call did.
    if (this.isStopped) return;
    this.hasEnded = true;
    if (this.stream?.writable) this.stream.end();
  }

  /** There will be no retry. */
  commit(): void {
    this.kept = undefined;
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

  /** False if there will never be any. */
  private async room(): Promise<boolean> {
    while (!this.isStopped && (this.isBlocked || !this.stream?.writable)) {
      await new Promise<void>((wake) => Object.assign(this, { wake }));
    }
    return !this.isStopped;
  }
}
