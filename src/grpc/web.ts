// gRPC-Web. fetch cannot read HTTP trailers, so this protocol sends them as a last frame of the body.
import { fromBase64, toBase64 } from "../bytes/base64.ts";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { type Bytes, toBytes } from "../bytes/view.ts";
import { checkFunction, urlText } from "../support/options.ts";
import { Queue } from "../support/queue.ts";
import type { Channel, Exchange } from "./channel.ts";
import { badReply, connectionError, GrpcError, invalidOption } from "./error.ts";
import { type ClosableStream, mapStream } from "./map-stream.ts";
import { checkTransportOptions, type TransportOptions } from "./options.ts";
import { createTransport, type Transport } from "./transport.ts";

const MAX_WAITING_BYTES = 1_048_576;
const MAX_WAITING_CHUNKS = 1024;
/** "/api", "./api", "//host" and "api/x". A first part with a dot or a port is a host, and so is localhost. */
const RELATIVE_URL = /^\s*([./\\]|(?!localhost\/)[^.:/]+\/)/i;

/** Options for `webTransport`. */
export interface WebTransportOptions extends TransportOptions {
  /** "https://host", "http://host" for plaintext, or "host:port" for TLS. In a page, it can be a path such as "/api". */
  url: string | URL;
  /** Sends base64 (`application/grpc-web-text`). Replies are accepted in binary and in base64. */
  text?: boolean;
  /** Used in place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/**
 * Creates a gRPC-Web transport over `fetch`, for browsers and edge workers. It supports unary and server-streaming
 * calls.
 * @example createGrpcClient({ transport: webTransport({ url: "https://api.example.com" }) })
 */
export function webTransport(options: WebTransportOptions): Transport {
  const url = checkTransportOptions(options, ["text", "fetch"], resolveAgainstPage(urlText(options?.url)));
  checkFunction("fetch", options.fetch, invalidOption);
  const type = options.text ? "application/grpc-web-text" : "application/grpc-web+proto";
  const fail = (error: unknown): never => {
    throw error instanceof GrpcError ? error : connectionError(url, error);
  };

  const open: Channel["open"] = (path, metadata, frame) => {
    const controller = new AbortController();
    let chunks: ClosableStream<Uint8Array> | undefined;
    let take: Exchange["read"];
    const start = async (): Promise<{ status: number; headers: [string, string][] }> => {
      // Workers throw if fetch is called as a method of another object.
      const send = options.fetch ?? fetch;
      const { status, headers, body } = await send(url.origin + path, {
        method: "POST",
        headers: [["content-type", type], ["accept", type], ["x-grpc-web", "1"], ...metadata()],
        body: options.text ? toBase64(frame as Bytes) : frame,
        signal: controller.signal,
        // A token must not follow a redirect, and workers refuse "error".
        redirect: "manual",
      });
      chunks = mapStream(body ?? [], toBytes);
      take = readAhead(/grpc-web-text/i.test(headers.get("content-type") ?? "") ? fromText(chunks) : chunks);
      if (controller.signal.aborted) chunks.return();
      return { status, headers: [...headers] };
    };
    return {
      response: start().catch(fail),
      read: () => take().catch(fail),
      cancel() {
        controller.abort();
        // A `fetch` that the caller gave may ignore the signal.
        chunks?.return();
      },
    };
  };
  return createTransport({ web: true, open, close() {} }, url, options);
}

/** Makes a relative URL absolute, and passes any other text on. Outside a page, "//api" and "api/x" name a host. */
function resolveAgainstPage(url: string): string {
  if (!RELATIVE_URL.test(url)) return url;
  const page = globalThis.location?.href;
  if (URL.canParse(url, page)) return new URL(url, page).href;
  if (/^(\/\/|\w)/.test(url)) return url;
  throw invalidOption("url is relative, and there is no page to resolve it against; start it with https://");
}

/** Reads the body ahead of the caller. If the socket drops, fetch discards unread data, even of a complete reply. */
function readAhead(chunks: AsyncIterable<Uint8Array>): Exchange["read"] {
  const waiting = new Queue<Uint8Array>();
  let waitingBytes = 0;
  let resume = (): void => {};
  const fill = async (): Promise<void> => {
    for await (const chunk of chunks) {
      waiting.push(chunk);
      waitingBytes += chunk.length;
      while (waitingBytes > MAX_WAITING_BYTES || waiting.length > MAX_WAITING_CHUNKS) {
        await new Promise<void>((resolve) => {
          resume = resolve;
        });
      }
    }
  };
  const end = (error?: unknown): void => waiting.end(error);
  fill().then(end, end);
  return async () => {
    const chunk = await waiting.take();
    waitingBytes -= chunk?.length ?? 0;
    resume();
    return chunk;
  };
}

/** Decodes base64. A server encodes each piece separately, so padding occurs mid-stream. A chunk may end anywhere. */
async function* fromText(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let rest = "";
  for await (const chunk of chunks) {
    const text = rest + decodeUtf8Leniently(chunk).replace(/\s/g, "");
    const end = text.length - (text.length % 4);
    for (const piece of text.slice(0, end).split(/(?<==)(?!=)/)) yield decodePiece(piece);
    rest = text.slice(end);
  }
  if (rest) yield decodePiece(rest);
}

function decodePiece(text: string): Uint8Array {
  try {
    return fromBase64(text);
  } catch (cause) {
    throw badReply("the reply is not base64, or is cut short", cause);
  }
}
