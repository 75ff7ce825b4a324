// The gRPC protocol over any channel, with messages as bytes.
import { gzip } from "../bytes/compression.ts";
import { type ByteInput, type Bytes, toBytes, viewOf } from "../bytes/view.ts";
import { Deadline } from "../support/deadline.ts";
import { describe } from "../support/describe.ts";
import type { Refuse } from "../support/options.ts";
import { COMPRESSED, frameOf } from "../wire/frames.ts";
import { MAX_MESSAGE_BYTES } from "../wire/limits.ts";
import type { Channel } from "./channel.ts";
import { credentialHeaders } from "./credentials.ts";
import { DEADLINE_ERRORS, GrpcError, invalidOption } from "./error.ts";
import { mapStream } from "./map-stream.ts";
import { type HeaderList, MAX_METADATA_BYTES, overlay, sizeOf, toHeaders } from "./metadata.ts";
import { checkCallOptions, type GrpcCallOptions, type TransportOptions } from "./options.ts";
import { readReplies } from "./replies.ts";

/** Carries calls to one server. `http2Transport` and `webTransport` create one. */
export interface Transport {
  /** Whether the transport can send a stream of requests. gRPC-Web cannot. */
  readonly duplex: boolean;
  /**
   * Calls a path such as "/pkg.Service/Method", with one request or a stream of requests. The call starts when you
   * first read from the result.
   */
  call(
    path: string,
    requests: ByteInput | AsyncIterable<ByteInput>,
    options?: GrpcCallOptions,
  ): AsyncGenerator<Uint8Array, void, undefined>;
  /** Lets running calls finish, and then closes the connection. A later call opens a new one. */
  close(): void;
}

/** Checks a transport by its shape, as it may be the caller's own, or come from another copy of the package. */
export function checkTransport(transport: Transport, refuse: Refuse): void {
  if (typeof transport?.call === "function" && typeof transport !== "function") return;
  throw refuse(`expected a transport from http2Transport or webTransport, found ${describe(transport)}`);
}

/** Whether `for await` can read it. Text is left out, though it is iterable. */
export function isIterable(value: unknown): boolean {
  return typeof value === "object" && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

export function createTransport(channel: Channel, url: URL, defaults: TransportOptions): Transport {
  const {
    timeoutMs: defaultTimeoutMs = Number.POSITIVE_INFINITY,
    maxBytes: defaultMaxBytes = MAX_MESSAGE_BYTES,
    maxMetadataBytes: defaultMaxMetadataBytes = MAX_METADATA_BYTES,
  } = defaults;
  const defaultHeaders = toHeaders(defaults.metadata ?? {}, invalidOption);
  const prefix = url.pathname.replace(/\/$/, "");

  async function* call(
    path: string,
    requests: ByteInput | AsyncIterable<ByteInput>,
    options: GrpcCallOptions = {},
  ): AsyncGenerator<Uint8Array, void, undefined> {
    checkCallOptions(options);
    const { timeoutMs = defaultTimeoutMs, maxBytes = defaultMaxBytes, gzip: compress = defaults.gzip } = options;
    if (typeof path !== "string" || !/^\/\w[\w.]*\/\w+$/.test(path)) {
      throw invalidOption('a method\'s name has the form "pkg.Service/Method"');
    }
    const request = viewOf(requests);
    if (!request && !isIterable(requests)) {
      throw invalidOption(`expected a request's bytes, or an iterable of them, found ${describe(requests)}`);
    }
    if (!request && channel.web) throw new GrpcError("unimplemented", "gRPC-Web cannot send a stream of requests");
    let headers = overlay(defaultHeaders, toHeaders(options.metadata ?? {}, invalidOption));
    const deadline = new Deadline(timeoutMs, options.signal, DEADLINE_ERRORS);
    try {
      deadline.throwIfEnded();
      if (defaults.token || defaults.credentials) {
        const target = { url: url.origin + prefix, path };
        headers = overlay(headers, await deadline.race(credentialHeaders(defaults, target)));
      }
      checkMetadataSize(headers, options.maxMetadataBytes ?? defaultMaxMetadataBytes);
      const body = request && (compress ? await deadline.race(compressedFrame(request)) : frameOf(request));
      if (compress) headers.push(["grpc-encoding", "gzip"]);
      // In a browser, each custom header must pass a CORS preflight, and gRPC-Web proxies seldom allow this one.
      if (compress || !channel.web) headers.push(["grpc-accept-encoding", "gzip,deflate,identity"]);
      deadline.throwIfEnded();
      const exchange = channel.open(prefix + path, () => [...headers, ...timeoutHeader(deadline)], body);
      // The HTTP/2 connection decides whether the call keeps the process alive, so this timer must not.
      if (!channel.web) deadline.unref();
      const toFrame = (message: ByteInput) => (compress ? compressedFrame : frameOf)(toBytes(message));
      const frames = body ? undefined : mapStream(requests as AsyncIterable<ByteInput>, toFrame);
      deadline.onEnd = () => {
        exchange.cancel();
        frames?.return();
      };
      if (frames) exchange.upload?.(frames).catch((error) => deadline.end(error));
      yield* readReplies(exchange, channel.web, maxBytes, deadline, options);
    } catch (error) {
      // The server has the same deadline, and may report it or reset the stream just before our own timer fires.
      const isFromServer = error instanceof GrpcError && error.source === "server";
      const isCutShort = isFromServer && (error.code === "canceled" || error.code === "deadline_exceeded");
      throw isCutShort && deadline.remainingMs <= 0 ? DEADLINE_ERRORS.timedOut(timeoutMs) : error;
    } finally {
      deadline.end();
    }
  }

  return { duplex: !channel.web, call, close: () => channel.close() };
}

/** The `grpc-timeout` header for the time that is left. It has at most eight digits, and then a unit. */
function timeoutHeader({ remainingMs }: Deadline): HeaderList {
  const milliseconds = Math.max(1, Math.ceil(remainingMs));
  if (milliseconds < 1e8) return [["grpc-timeout", `${milliseconds}m`]];
  const seconds = Math.ceil(milliseconds / 1000);
  return seconds < 1e8 ? [["grpc-timeout", `${seconds}S`]] : [];
}

/** Headers that are too large can make the server close the connection, which fails its other calls too. */
function checkMetadataSize(headers: HeaderList, limit: number): void {
  const size = sizeOf(headers);
  if (size <= limit) return;
  throw new GrpcError("resource_exhausted", `the metadata takes ${size} bytes, over the limit of ${limit}`, {
    limit: { option: "maxMetadataBytes", value: limit },
  });
}

async function compressedFrame(message: Uint8Array): Promise<Bytes> {
  return frameOf(await gzip(message), COMPRESSED);
}
