// One call on an HTTP/2 stream. If the server did not process that stream, the call is retried on a new one.
import { type ClientHttp2Stream, constants, type IncomingHttpHeaders, type OutgoingHttpHeaders } from "node:http2";
import { type Bytes, toBytes } from "../bytes/view.ts";
import type { Exchange } from "../grpc/channel.ts";
import type { HeaderList } from "../grpc/metadata.ts";
import { Queue } from "../support/queue.ts";
import type { Connection, Http2Call } from "./connection.ts";
import { MUST_DELAY_RESET, resetWhenQuiet } from "./delayed-reset.ts";
import type { Dispatcher } from "./dispatcher.ts";
import { streamClosedError, streamOpenError, wasUnprocessed } from "./http2-errors.ts";
import { Upload } from "./upload.ts";

const MAX_WAITING_CHUNKS = 16;
const HEADERS_FRAME = 1;

export class Http2Exchange implements Exchange, Http2Call {
  readonly response: Exchange["response"];
  trailers: HeaderList | undefined;
  isOver = false;
  private readonly chunks = new Queue<Uint8Array>();
  private readonly requests: Upload | undefined;
  /** These two are set while the call has a stream. */
  private connection: Connection | undefined;
  private stream: ClientHttp2Stream | undefined;
  private resolve!: (response: Awaited<Exchange["response"]>) => void;
  private reject!: (error: Error) => void;
  /** When the call was sent or, until then, when it was queued. */
  private beganAt = performance.now();
  private processHold: ReturnType<typeof setInterval> | undefined;
  private isReaderWaiting = true;
  private hasRetried = false;
  private hasHeaders = false;
  /** Whether a HEADERS frame with END_STREAM has arrived: the trailers, or a trailers-only response. */
  private hasFinalHeaders = false;
  private replyEnded = false;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly headers: () => OutgoingHttpHeaders,
    private readonly body: Bytes | undefined,
  ) {
    this.response = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    this.requests = body ? undefined : new Upload(() => this.connection?.updateLifetime());
    dispatcher.add(this);
  }

  get isAwaited(): boolean {
    return this.isReaderWaiting || this.requests?.isBlocked === true;
  }

  read(): Promise<Uint8Array | undefined> {
    if (this.chunks.length === 0 && !this.isOver) {
      this.setReaderWaiting(true);
      this.stream?.resume();
    }
    return this.chunks.take();
  }

  async upload(frames: AsyncIterable<Bytes>): Promise<void> {
    await this.requests?.run(frames);
  }

  cancel(): void {
    const { stream, connection } = this;
    if (this.isOver) return;
    this.end();
    if (!stream || !connection) {
      this.dispatcher.remove(this, this.beganAt);
      return;
    }
    if (MUST_DELAY_RESET && this.hasHeaders && !this.hasFinalHeaders && !stream.closed) {
      resetWhenQuiet(stream, connection.connectMs, () => this.reset(stream));
    } else {
      this.reset(stream);
    }
    connection.liveness?.probeIfSilent(this.beganAt);
    connection.updateLifetime();
  }

  start(connection: Connection): void {
    const headers = this.headers();
    if (headers["grpc-timeout"] === "1m") {
      // No time is left. The deadline is about to end the call, but its timer does not keep the process alive.
      this.processHold = setInterval(() => {}, 1000);
      return;
    }
    let stream: ClientHttp2Stream;
    try {
      stream = connection.session.request(headers, { signal: this.requests?.controller.signal });
    } catch (error) {
      this.end(streamOpenError(connection, error as Error));
      return;
    }
    this.connection = connection;
    this.stream = stream;
    this.beganAt = performance.now();
    connection.add(this, stream.id);
    this.listen(stream, connection);
    if (this.requests) this.requests.sendOn(stream);
    else stream.end(this.body);
  }

  end(error?: Error): void {
    this.isOver = true;
    clearInterval(this.processHold);
    this.requests?.stop();
    if (error) this.reject(error);
    this.chunks.end(error);
  }

  private reset(stream: ClientHttp2Stream): void {
    // Servers drop a connection that resets many streams, so one that both sides have ended is left to close.
    if (!stream.closed && !(this.replyEnded && stream.writableEnded && stream.writableLength === 0)) {
      if (this.requests) this.requests.controller.abort();
      else stream.close(constants.NGHTTP2_CANCEL);
    }
    // Node frees a closed stream only after its data has been read.
    stream.resume();
  }

  private setReaderWaiting(isWaiting: boolean): void {
    if (isWaiting === this.isReaderWaiting) return;
    this.isReaderWaiting = isWaiting;
    this.connection?.updateLifetime();
  }

  private listen(stream: ClientHttp2Stream, connection: Connection): void {
    const { id } = stream;
    let cause: Error | undefined;
    let wasNeverSent = false;

    // The platform holds a request's headers for a moment, and drops them if a GOAWAY comes meanwhile.
    stream.on("frameError", (type, code) => {
      wasNeverSent ||= type === HEADERS_FRAME && code === constants.NGHTTP2_REFUSED_STREAM;
    });
    stream.on("response", (named: IncomingHttpHeaders, flags: number, raw?: string[]) => {
      this.hasHeaders = true;
      this.hasFinalHeaders = (flags & constants.NGHTTP2_FLAG_END_STREAM) !== 0;
      if (this.hasFinalHeaders) this.trailers = [];
      this.requests?.commit();
      connection.liveness?.onReply();
      this.resolve({ status: Number(named[":status"]), headers: headerList(named, raw) });
    });
    stream.on("data", (chunk: Uint8Array) => {
      connection.liveness?.onReply();
      if (this.isOver) return;
      this.chunks.push(toBytes(chunk));
      this.setReaderWaiting(false);
      if (this.chunks.length >= MAX_WAITING_CHUNKS && !this.trailers) stream.pause();
    });
    stream.on("trailers", (named: IncomingHttpHeaders, _flags: number, raw?: string[]) => {
      this.hasFinalHeaders = true;
      this.trailers = headerList(named, raw);
      connection.liveness?.onReply();
      // All the data is here, and the stream would drop it if the connection closed before it was read.
      stream.resume();
    });
    stream.on("error", (error) => {
      cause = error;
    });
    // A reset stream also emits "end". The reset's code is only known at "close".
    stream.on("end", () => {
      this.replyEnded = this.hasFinalHeaders || (this.hasHeaders && !stream.closed);
      if (this.replyEnded) this.chunks.end();
    });
    stream.on("close", () => {
      this.stream = this.connection = undefined;
      const isWhole = this.hasFinalHeaders
        ? stream.readableLength === 0
        : this.hasHeaders && !stream.rstCode && !cause && !connection.error;
      if (this.isOver || isWhole) this.end();
      else if (wasNeverSent && this.canRestart) this.dispatcher.retry(this);
      else if (this.canRestart && !this.hasRetried && wasUnprocessed(connection, id, stream.rstCode)) this.retry();
      else this.end(streamClosedError(connection, id, stream.rstCode, cause));
      connection.remove(this);
    });
  }

  private get canRestart(): boolean {
    return !this.hasHeaders && (this.requests?.canRestart ?? true);
  }

  private retry(): void {
    this.hasRetried = true;
    this.dispatcher.retry(this);
  }
}

/** Prefers the raw list, where the platform gives one, because it does not join the values of a repeated header. */
function headerList(named: IncomingHttpHeaders, raw: string[] | undefined): HeaderList {
  const list: HeaderList = [];
  if (Array.isArray(raw)) {
    for (let index = 0; index < raw.length; index += 2) list.push([raw[index], raw[index + 1]]);
  } else {
    for (const [name, values] of Object.entries(named)) {
      for (const value of [values].flat()) list.push([name, `${value}`]);
    }
  }
  return list.filter(([name]) => name[0] !== ":");
}
