import { decompress } from "../bytes/compression.ts";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import type { Deadline } from "../support/deadline.ts";
import { COMPRESSED, type FrameErrors, FrameReader, TRAILERS } from "../wire/frames.ts";
import type { Exchange } from "./channel.ts";
import { badReply, GrpcError } from "./error.ts";
import { fromHeaders, type HeaderList, headerOf } from "./metadata.ts";
import type { GrpcCallOptions } from "./options.ts";
import { hasStatus, httpError, statusError } from "./status.ts";

const GRPC = /^application\/grpc($|[+;])/i;
const GRPC_WEB = /^application\/grpc-web(-text)?($|[+;])/i;
const FRAME_ERRORS: FrameErrors = { malformed: badReply, tooLarge };

/** The messages of a reply. It ends without an error only if the server says OK. */
export async function* readReplies(
  exchange: Exchange,
  web: boolean,
  maxBytes: number,
  deadline: Deadline,
  { onHeaders, onTrailers }: GrpcCallOptions,
): AsyncGenerator<Uint8Array, void, undefined> {
  const { status, headers } = await deadline.race(exchange.response);
  onHeaders?.(fromHeaders(headers));
  const notGrpc = httpError(status, headers, web ? GRPC_WEB : GRPC);
  if (notGrpc && !statusError(headers)) throw notGrpc;

  const frames = new FrameReader(maxBytes, FRAME_ERRORS);
  let trailers: HeaderList | undefined;
  while (!notGrpc) {
    const chunk = await deadline.race(exchange.read());
    if (!chunk) break;
    for (const { flags, body } of frames.read(chunk)) {
      deadline.throwIfEnded();
      if (trailers) throw badReply("a frame follows the trailers");
      const plain =
        flags & COMPRESSED ? await deadline.race(inflate(body, headerOf(headers, "grpc-encoding"), maxBytes)) : body;
      if (!(flags & TRAILERS)) yield plain;
      else if (web) trailers = parseTrailers(plain);
      else throw badReply("the server answered in gRPC-Web");
    }
  }

  trailers ??= exchange.trailers ?? [];
  // A call that fails at once may have its status in the headers, with no trailers or with empty ones.
  if (!hasStatus(trailers)) trailers = [...headers, ...trailers];
  if (hasStatus(trailers)) onTrailers?.(fromHeaders(trailers));
  const error = statusError(trailers);
  if (error) throw error;
  if (frames.isMidFrame) throw badReply("the reply ended in the middle of a frame");
  if (!hasStatus(trailers)) throw badReply("the reply ended with no status; it may be cut short");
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

/** Lines as in HTTP/1. A value may hold colons of its own. */
function parseTrailers(bytes: Uint8Array): HeaderList {
  return decodeUtf8Leniently(bytes)
    .split("\n")
    .flatMap((line): HeaderList => {
      const colon = line.indexOf(":");
      return colon > 0 ? [[line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()]] : [];
    });
}
