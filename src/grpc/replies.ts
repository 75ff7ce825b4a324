import { decompress } from "../bytes/compression.ts";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import type { Deadline } from "../support/deadline.ts";
import { COMPRESSED, FrameReader, TRAILERS } from "../wire/frames.ts";
import type { Exchange } from "./channel.ts";
import { badReply, GrpcError } from "./error.ts";
import { fromHeaders, type HeaderList, headerOf, MAX_METADATA_BYTES } from "./metadata.ts";
import type { GrpcCallOptions } from "./options.ts";
import { hasStatus, httpError, statusError } from "./status.ts";

// We ask for protobuf, and a reply in another format, such as "+json", could decode to wrong values.
const GRPC = /^application\/grpc(\+proto(buf)?)? *($|;)/i;
const GRPC_WEB = /^application\/grpc-web(-text)?(\+proto(buf)?)? *($|;)/i;
const AFTER_TRAILERS = "a frame follows the trailers";
/** After an HTTP error, how long to wait for trailers that may hold a gRPC status. */
const FAILURE_WAIT_MS = 1000;
/** After gRPC-Web's trailers, how long to wait for the body to end. Aborting it sooner would close the connection. */
const END_WAIT_MS = 100;

/** Yields the messages of a reply. It throws unless the server ends the call with the status OK. */
export async function* readReplies(
  exchange: Exchange,
  web: boolean,
  maxBytes: number,
  deadline: Deadline,
  { onHeaders, onTrailers }: GrpcCallOptions,
): AsyncGenerator<Uint8Array, void, undefined> {
  const { status, headers } = await deadline.race(exchange.response);
  onHeaders?.(fromHeaders(headers));
  // gRPC-Web's trailers are a frame too, and a low `maxBytes` must not hide the status in them.
  const maxFrameBytes = web ? Math.max(maxBytes, MAX_METADATA_BYTES) : maxBytes;
  const frames = new FrameReader(maxFrameBytes, { malformed: badReply, tooLarge: () => tooLarge(maxBytes) });
  const notGrpc = httpError(status, headers, web ? GRPC_WEB : GRPC);
  if (notGrpc) {
    const trailers = statusError(headers)
      ? headers
      : await waitAtMost(FAILURE_WAIT_MS, skipToTrailers(exchange, web, frames));
    const error = trailers && statusError(trailers);
    if (error) onTrailers?.(fromHeaders(trailers));
    throw error ?? notGrpc;
  }

  let trailers: HeaderList | undefined;
  let hasMessages = false;
  while (!trailers) {
    const chunk = await deadline.race(exchange.read());
    if (!chunk) break;
    for (const { flags, body } of frames.read(chunk)) {
      deadline.throwIfEnded();
      if (trailers) throw badReply(AFTER_TRAILERS);
      const isMessage = !(flags & TRAILERS);
      if (!isMessage && !web) throw badReply("the server answered in gRPC-Web");
      const limit = isMessage ? maxBytes : maxFrameBytes;
      if (body.length > limit) throw tooLarge(maxBytes);
      const plain =
        flags & COMPRESSED
          ? await deadline.race(inflate(body, headerOf(headers, "grpc-encoding")?.trim(), limit))
          : body;
      hasMessages ||= isMessage;
      if (isMessage) yield plain;
      else trailers = parseTrailers(plain);
    }
  }
  // gRPC-Web's trailers decide the call's outcome, even if the socket then drops or stays open.
  if (trailers && (await waitAtMost(END_WAIT_MS, exchange.read()))?.length) throw badReply(AFTER_TRAILERS);

  const isTrailersOnly = !hasMessages && (web || exchange.trailers !== undefined);
  trailers ??= exchange.trailers ?? [];
  // A trailers-only response has its status in the headers. An OK there does not count if messages followed it.
  if (!hasStatus(trailers) && (isTrailersOnly || statusError(headers))) trailers = [...headers, ...trailers];
  if (hasStatus(trailers)) onTrailers?.(fromHeaders(trailers));
  const error = statusError(trailers);
  if (error) throw error;
  if (frames.isMidFrame) throw badReply("the reply ended in the middle of a frame");
  if (!hasStatus(trailers)) throw badReply("the reply ended with no status; it may be cut short");
}

/** Skips the body of a reply that is not proper gRPC. A status in its trailers overrides its HTTP status. */
async function skipToTrailers(exchange: Exchange, web: boolean, frames: FrameReader): Promise<HeaderList | undefined> {
  for (let chunk = await exchange.read(); chunk; chunk = await exchange.read()) {
    if (web) for (const { flags, body } of frames.read(chunk)) if (flags === TRAILERS) return parseTrailers(body);
  }
  return exchange.trailers;
}

/** The result of a step that the call's outcome does not depend on. Undefined if it fails or takes too long. */
function waitAtMost<Result>(waitMs: number, step: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, waitMs, undefined);
    step.then(resolve, () => resolve(undefined)).then(() => clearTimeout(timer));
  });
}

async function inflate(body: Uint8Array, encoding: string | undefined, maxBytes: number): Promise<Uint8Array> {
  if (encoding !== "gzip" && encoding !== "deflate") {
    throw badReply(
      `a message is compressed, and its encoding is ${encoding ?? "not named"}; gzip and deflate can be read`,
    );
  }
  const plain = await decompress(body, encoding, maxBytes).catch((cause) => {
    throw badReply(`a message's ${encoding} data is broken`, cause);
  });
  if (!plain) throw tooLarge(maxBytes);
  return plain;
}

function tooLarge(maxBytes: number): GrpcError {
  return new GrpcError("resource_exhausted", `a reply is over the limit of ${maxBytes} bytes`, {
    limit: { option: "maxBytes", value: maxBytes },
  });
}

/** gRPC-Web's trailers are "name: value" lines, as in HTTP/1. A value may hold more colons. */
function parseTrailers(bytes: Uint8Array): HeaderList {
  return decodeUtf8Leniently(bytes)
    .split("\n")
    .flatMap((line): HeaderList => {
      const colon = line.indexOf(":");
      return colon > 0 ? [[line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()]] : [];
    });
}
