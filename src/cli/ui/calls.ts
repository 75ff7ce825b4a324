// The calls that pages have started. Each is one streamed HTTP reply, and is canceled when its page stops reading.
import { toBase64 } from "../../bytes/base64.ts";
import { readDetails } from "../../grpc/details.ts";
import { GrpcError, STATUS_NAMES } from "../../grpc/error.ts";
import type { Metadata } from "../../grpc/metadata.ts";
import type { GrpcCallOptions } from "../../grpc/options.ts";
import { Queue } from "../../support/queue.ts";
import { metadataOf, millisecondsOf } from "../grpc/connect.ts";
import { Refusal } from "./guard.ts";
import type { CallEvent, CallStart, Status } from "./protocol.ts";
import type { Upstream } from "./upstream.ts";

/** A browser opens six connections to one server, for all its tabs. One must stay free for sending. */
const MAX_RUNNING = 5;
const MAX_WAITING_REQUESTS = 100;
const OK: Status = { code: 0, message: "", source: "server", details: [] };

type Emit = (event: CallEvent) => Promise<void>;

export class Calls {
  /** For each running call, the requests that wait to be sent. */
  private readonly running = new Map<number, Queue<Uint8Array>>();
  private lastId = 0;

  constructor(private readonly upstream: Upstream) {}

  /** Returns the call's events, one on each line. A slow reader applies backpressure to the server. */
  start({ path, metadata, deadline }: CallStart, request: Uint8Array | undefined, signal: AbortSignal): ReadableStream {
    if (this.running.size >= MAX_RUNNING) {
      throw new Refusal(429, `${MAX_RUNNING} calls are running, which is the limit; cancel one of them first`);
    }
    // The page's metadata is never expanded, as that would read the command's environment.
    const headers = metadata.map(([name, value]) => `${name}: ${value}`);
    const own = metadataOf(headers, {});
    const timeoutMs = millisecondsOf("the deadline", deadline || undefined);
    const options = { metadata: { ...this.upstream.callMetadata, ...own }, timeoutMs, signal };

    const id = ++this.lastId;
    const queue = new Queue<Uint8Array>();
    const { readable, writable } = new TransformStream<Uint8Array>();
    const writer = writable.getWriter();
    // A write fails only when the page has gone, and then the signal ends the call.
    const ignore = (): void => {};
    const emit: Emit = (event) => writer.write(Buffer.from(`${JSON.stringify(event)}\n`)).catch(ignore);
    this.running.set(id, queue);
    signal.addEventListener("abort", () => this.running.delete(id));
    void emit({ kind: "started", id });
    void this.relay(path, request ?? queue, options, emit).then((status) => {
      this.running.delete(id);
      queue.end();
      void emit({ kind: "status", status });
      writer.close().catch(ignore);
    });
    return readable;
  }

  /** A call may end while a request is on its way. That is no error, as its status follows. */
  send(id: number, request: Uint8Array): void {
    const queue = this.running.get(id);
    if (queue && queue.length >= MAX_WAITING_REQUESTS) {
      throw new Refusal(429, `the server is not reading, and ${MAX_WAITING_REQUESTS} requests are waiting already`);
    }
    queue?.push(request);
  }

  endRequests(id: number): void {
    this.running.get(id)?.end();
  }

  private async relay(
    path: string,
    requests: Uint8Array | Queue<Uint8Array>,
    options: GrpcCallOptions,
    emit: Emit,
  ): Promise<Status> {
    const { secrets } = this.upstream;
    // The status is shown by itself, and its message is percent-encoded here.
    const show = (kind: "headers" | "trailers", { "grpc-status": _, "grpc-message": __, ...rest }: Metadata): void =>
      void emit({ kind, pairs: secrets.maskMetadata(rest) });
    try {
      const replies = this.upstream.call(path, requests, {
        ...options,
        // A call that fails at once has a single block of metadata, which is passed on as the trailers.
        onHeaders: (headers) => show("headers", Number(headers["grpc-status"]) > 0 ? {} : headers),
        onTrailers: (trailers) => show("trailers", trailers),
      });
      for await (const reply of replies) {
        const masked = secrets.maskBytes(reply);
        await emit({ kind: "reply", bytes: toBase64(masked), ...(masked !== reply && { isMasked: true }) });
      }
      return OK;
    } catch (error) {
      return this.statusOf(error);
    }
  }

  private statusOf(error: unknown): Status {
    const message = this.upstream.describe(error);
    if (!(error instanceof GrpcError)) {
      return { code: STATUS_NAMES.indexOf("unknown"), message, source: "client", details: [] };
    }
    const [encoded] = error.trailers["grpc-status-details-bin"] ?? [];
    const details = encoded instanceof Uint8Array ? readDetails(this.upstream.secrets.maskBytes(encoded)) : [];
    return {
      code: error.status,
      message,
      source: error.source,
      details: details.map(({ typeUrl, value, text }) => ({ typeUrl, bytes: toBase64(value), text })),
    };
  }
}
