// One call on an HTTP/2 stream.
import { constants, type IncomingHttpHeaders } from "node:http2";
import { Queue } from "../bytes/queue.ts";
import { type Bytes, toBytes } from "../bytes/view.ts";
import type { Exchange } from "../grpc/channel.ts";
import { connectionError, GrpcError, type GrpcErrorCode, ONLY_TLS } from "../grpc/error.ts";
import type { HeaderList } from "../grpc/metadata.ts";
import { hasStatus } from "../grpc/status.ts";
import type { OpenStream } from "./connection.ts";

const { NGHTTP2_CANCEL, NGHTTP2_REFUSED_STREAM, NGHTTP2_ENHANCE_YOUR_CALM, NGHTTP2_INADEQUATE_SECURITY } = constants;

/** As gRPC's specification maps a reset. Any other is "internal". */
const RESET_CODES: Record<number, GrpcErrorCode> = {
  [NGHTTP2_REFUSED_STREAM]: "unavailable",
  [NGHTTP2_CANCEL]: "canceled",
  [NGHTTP2_ENHANCE_YOUR_CALM]: "resource_exhausted",
  [NGHTTP2_INADEQUATE_SECURITY]: "permission_denied",
};
const MAX_WAITING_CHUNKS = 16;

export class Http2Exchange implements Exchange {
  readonly response: Exchange["response"];
  trailers: HeaderList | undefined;
  private readonly chunks = new Queue<Uint8Array>();
  private open!: OpenStream;
  private cancelled = false;
  private replyEnded = false;

  constructor(
    private readonly url: URL,
    private readonly request: () => OpenStream,
    private readonly body: Bytes | undefined,
  ) {
    this.response = new Promise((resolve, reject) => this.start(resolve, reject, body !== undefined));
  }

  read(): Promise<Uint8Array | undefined> {
    if (this.chunks.length === 0) this.open.stream.resume();
    return this.chunks.take();
  }

  async upload(frames: AsyncIterable<Bytes>): Promise<void> {
    const { stream } = this.open;
    let wake = (): void => {};
    for (const event of ["drain", "close"]) stream.on(event, () => wake());
    for await (const frame of frames) {
      if (stream.writable && !stream.write(frame)) {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      if (!stream.writable) return;
    }
    if (stream.writable) stream.end();
  }

  cancel(): void {
    this.cancelled = true;
    // Servers drop a connection that resets many streams, so a call that is over on both sides is left to close itself.
    if (!this.replyEnded || !this.open.stream.writableEnded || this.open.stream.writableLength > 0) this.open.cancel();
  }

  private start(
    resolve: (response: Awaited<Exchange["response"]>) => void,
    reject: (error: Error) => void,
    mayRetry: boolean,
  ): void {
    this.open = this.request();
    const { stream } = this.open;
    let headers: HeaderList | undefined;
    let cause: Error | undefined;
    const hasEnded = (): boolean => this.trailers !== undefined || (headers !== undefined && hasStatus(headers));

    stream.on("response", (named: IncomingHttpHeaders, _flags: number, raw?: string[]) => {
      headers = headerList(named, raw);
      resolve({ status: Number(named[":status"]), headers });
    });
    stream.on("data", (chunk: Uint8Array) => {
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
      if (this.cancelled || (hasEnded() && stream.readableLength === 0 && !cause)) return this.chunks.end();
      // The server promises that it did nothing with a refused stream, as with those after its GOAWAY.
      if (mayRetry && !headers && stream.rstCode === NGHTTP2_REFUSED_STREAM) return this.start(resolve, reject, false);
      const error = this.failure(cause, headers !== undefined);
      if (error) reject(error);
      this.chunks.end(error);
    });
    if (this.body) stream.end(this.body);
  }

  /** Undefined if the reply came to its end as HTTP, though not as gRPC. */
  private failure(cause: Error | undefined, answered: boolean): GrpcError | undefined {
    const { stream, connection } = this.open;
    const { session, greeted, error } = connection;
    const wasLost = error !== undefined || session.destroyed || (session.closed && stream.rstCode === NGHTTP2_CANCEL);
    if (answered && !stream.rstCode && !cause && !error) return undefined;
    if (wasLost || !greeted) {
      const reason = error ?? cause ?? new Error("it was closed");
      const mayWantTls =
        !greeted && this.url.protocol === "http:" && /closed|protocol|ECONNRESET|EPIPE/i.test(reason.message);
      return connectionError(this.url, reason, mayWantTls ? ONLY_TLS : undefined);
    }
    const reason = `the server reset the stream with HTTP/2 error ${stream.rstCode}`;
    return new GrpcError(RESET_CODES[stream.rstCode] ?? "internal", reason, { source: "server", cause });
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
