// Node's own fetch takes neither a private CA, a client certificate nor a Host header, so `--web` uses this one.
import { once } from "node:events";
import { type IncomingMessage, request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { Readable } from "node:stream";
import type { ConnectionOptions } from "node:tls";
import { noAnswer } from "../../grpc/error.ts";
import type { WebTransportOptions } from "../../grpc/web.ts";
import { startTimer } from "../../support/deadline.ts";

export function httpFetch(
  tls: ConnectionOptions,
  host: string | undefined,
  connectTimeoutMs = 20_000,
): WebTransportOptions["fetch"] {
  return async (url, { method, headers, body, signal }) => {
    const options = {
      ...tls,
      method,
      signal: signal ?? undefined,
      agent: false,
      headers: { ...Object.fromEntries(new Headers(headers)), ...(host && { host }) },
    };
    const outgoing = (url.startsWith("https:") ? secureRequest : plainRequest)(url, options);
    const timer = startTimer(connectTimeoutMs, () => outgoing.destroy(noAnswer(connectTimeoutMs)));
    timer?.unref();
    outgoing.once("socket", (socket) =>
      socket.once(url.startsWith("https:") ? "secureConnect" : "connect", () => clearTimeout(timer)),
    );
    // After the response has come, its body reports a failure.
    outgoing.on("error", () => {});
    const [incoming] = (await once(outgoing.end(body), "response")) as [IncomingMessage];
    const received = Object.entries(incoming.headers).map(([name, value]): [string, string] => [name, `${value}`]);
    const hasBody = ![204, 205, 304].includes(incoming.statusCode ?? 0);
    return new Response(hasBody ? (Readable.toWeb(incoming) as ReadableStream) : null, {
      status: incoming.statusCode,
      headers: received,
    });
  };
}
