// One call on an HTTP/2 stream.
import { type ClientHttp2Stream, constants, type IncomingHttpHeaders, type OutgoingHttpHeaders } from "node:http2";
import { type Bytes, toBytes } from "../bytes/view.ts";
import type { Exchange } from "../grpc/channel.ts";
import type { HeaderList } from "../grpc/metadata.ts";
import { hasStatus } from "../grpc/status.ts";
import { Queue } from "../support/queue.ts";
import type { Connection } from "./connection.ts";
import { failureOf, refusalOf } from "./failure.ts";

const MAX_WAITING_CHUNKS = 16;

export class Http2Exchange implements Exchange {
  readonly response: Exchange["response"];
  trailers: HeaderList | undefined;
  private readonly chunks = new Queue<Uint8Array>();
  private stream: ClientHttp2Stream | undefined;
  private resolve!: (response: Awaited<Exchange["response"]>) => void;
  private reject!: (error: Error) => void;
  private release!: () => void;
  /** Wakes an upload that waits for the stream to open, to drain or to close. */
  private wake = (): void => {};
  private readonly uploading: AbortController | undefined;
  private isOver = false;
  private replyEnded = false;

  constructor(
    private readonly url: URL,
    private readonly connection: () => Connection,
    private readonly headers: () => OutgoingHttpHeaders,
    private readonly body: Bytes | undefined,
  ) {
    this.response = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    this.uploading = body ? undefined : new AbortController();
    this.attempt(body !== undefined);
  }

  read(): Promise<Uint8Array | undefined> {
    if (this.chunks.length === 0) this.stream?.resume();
    return this.chunks.take();
  }

  async upload(frames: AsyncIterable<Bytes>): Promise<void> {
    const change = (): Promise<void> => new Promise((wake) => Object.assign(this, { wake }));
    if (!this.stream && !this.isOver) await change();
    const { stream } = this;
    if (!stream) return;
    for (const event of ["drain", "close"]) stream.on(event, () => this.wake());
    for await (const frame of frames) {
      if (stream.writable && !stream.write(frame)) await change();
      if (!stream.writable) return;
    }
    if (stream.writable) stream.end();
  }

  cancel(): void {
    const { stream } = this;
    this.isOver = true;
    this.release();
    // Servers drop a connection that resets many streams, so a call that is over on both sides is left to close itself.
    if (stream && !stream.closed && !(this.replyEnded && stream.writableEnded && stream.writableLength === 0)) {
      // `close` would end an upload before it resets it, and the server could take what it got so far for the whole.
      if (this.uploading) this.uploading.abort();
      else stream.close(constants.NGHTTP2_CANCEL);
    }
    // A closed stream is let go only once it has been read.
    stream?.resume();
    this.wake();
  }

  private attempt(mayRetry: boolean): void {
    const connection = this.connection();
    this.release = connection.use(() => {
      try {
        this.stream = connection.session.request(this.headers(), { signal: this.uploading?.signal });
        this.listen(this.stream, connection, mayRetry);
        if (this.body) this.stream.end(this.body);
      } catch (error) {
        this.isOver = true;
        this.reject(refusalOf(this.url, connection, error as Error));
      }
      this.wake();
    });
  }

  private listen(stream: ClientHttp2Stream, connection: Connection, mayRetry: boolean): void {
    let headers: HeaderList | undefined;
    let cause: Error | undefined;
    const hasEnded = (): boolean => this.trailers !== undefined || (headers !== undefined && hasStatus(headers));

    stream.on("response", (named: IncomingHttpHeaders, _flags: number, raw?: string[]) => {
      headers = headerList(named, raw);
      this.resolve({ status: Number(named[":status"]), headers });
    });
    stream.on("data", (chunk: Uint8Array) => {
      if (this.isOver) return;
      this.chunks.push(toBytes(chunk));
      if (this.chunks.length >= MAX_WAITING_CHUNKS && !this.trailers) stream.pause();
    });
    stream.on("trailers", (named: IncomingHttpHeaders, _flags: number, raw?: string[]) => {
      this.trailers = headerList(named, raw);
      // All the data is here, and the stream would drop it if the connection closed before it was read.
      stream.resume();
    });
    stream.on("error", (error) => {
      cause = error;
    });
    // A stream that is reset ends too, and then says why as it closes.
    stream.on("end", () => {
      this.replyEnded = hasEnded() || (headers !== undefined && !stream.closed);
      if (this.replyEnded) this.chunks.end();
    });
    stream.on("close", () => {
      this.release();
      if (this.isOver || (hasEnded() && stream.readableLength === 0 && !cause)) return this.chunks.end();
      // The server promises that it did nothing with a refused stream, as with those after its GOAWAY.
      if (mayRetry && !headers && stream.rstCode === constants.NGHTTP2_REFUSED_STREAM) return this.attempt(false);
      const isWhole = headers && !stream.rstCode && !cause && !connection.error;
      const error = isWhole ? undefined : failureOf(this.url, connection, stream.rstCode, cause);
      if (error) this.reject(error);
      this.chunks.end(error);
    });
  }
}

/** The raw list keeps the values of one name apart, where the platform gives it. */
function headerList(named: IncomingHttpHeaders, raw: string[] | undefined): HeaderList {
  const list: HeaderList = [];
  if (Array.isArray(raw)) for (let index = 0; index < raw.length; index += 2) list.push([raw[index], raw[index + 1]]);
  else
    for (const [name, values] of Object.entries(named))
      for (const value of [values].flat()) list.push([name, `${value}`]);
  return list.filter(([name]) => name[0] !== ":");
}
