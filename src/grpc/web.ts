// gRPC-Web. fetch shows trailers nowhere, so this protocol sends them as a last frame of the body.
import { fromBase64, toBase64 } from "../bytes/base64.ts";
import { chunksOf } from "../bytes/stream.ts";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import type { Bytes } from "../bytes/view.ts";
import { checkFunction } from "../support/options.ts";
import type { Channel } from "./channel.ts";
import { badReply, connectionError, GrpcError, invalidOption } from "./error.ts";
import { checkTransportOptions, type TransportOptions } from "./options.ts";
import { createTransport, type Transport } from "./transport.ts";

export interface WebTransportOptions extends TransportOptions {
  /** Send base64 (`application/grpc-web-text`). Replies are read in whichever form they come. */
  text?: boolean;
  /** Used in place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/**
 * gRPC-Web over `fetch`, for browsers and workers: unary calls and server streams.
 * @example createGrpcClient({ transport: webTransport({ url: "https://api.example.com" }) })
 */
export function webTransport(options: WebTransportOptions): Transport {
  const url = checkTransportOptions(options, ["text", "fetch"]);
  checkFunction("fetch", options.fetch, invalidOption);
  const type = options.text ? "application/grpc-web-text" : "application/grpc-web+proto";
  const fail = (error: unknown): never => {
    throw error instanceof GrpcError ? error : connectionError(url, error);
  };

  const open: Channel["open"] = (path, metadata, frame) => {
    const controller = new AbortController();
    let chunks: AsyncGenerator<Uint8Array> | undefined;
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
      chunks = /grpc-web-text/i.test(headers.get("content-type") ?? "")
        ? fromText(chunksOf(body ?? []))
        : chunksOf(body ?? []);
      return { status, headers: [...headers] };
    };
    return {
      response: start().catch(fail),
      read: async () => (await chunks?.next().catch(fail))?.value,
      cancel() {
        controller.abort();
        // A `fetch` that the caller gave may ignore the signal.
        chunks?.return(undefined).catch(() => {});
      },
    };
  };
  return createTransport({ web: true, open, close() {} }, url, options);
}

/** A server encodes each piece by itself, so padding comes in mid-stream, and a chunk may end anywhere. */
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
