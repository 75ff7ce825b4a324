// Node's own fetch takes neither a private CA, a client certificate nor a Host header, so `--web` uses this one.
import { once } from "node:events";
import { type IncomingMessage, Agent as PlainAgent, request as plainRequest } from "node:http";
import { Agent as SecureAgent, request as secureRequest } from "node:https";
import { Readable } from "node:stream";
import type { ConnectionOptions } from "node:tls";
import { connectTimedOut } from "../../grpc/error.ts";
import type { WebTransportOptions } from "../../grpc/web.ts";
import { startTimer } from "../../support/deadline.ts";

/** Its requests share a connection, so that a command connects once. An idle one does not keep the process alive. */
export function httpFetch(
  settings: ConnectionOptions & { socketPath?: string },
  host: string | undefined,
  connectTimeoutMs: number,
): WebTransportOptions["fetch"] {
  let agent: PlainAgent | undefined;
  return async (url, { method, headers, body, signal }) => {
    const isSecure = url.startsWith("https:");
    agent ??= new (isSecure ? SecureAgent : PlainAgent)({ keepAlive: true });
    const outgoing = (isSecure ? secureRequest : plainRequest)(url, {
      ...settings,
      method,
      signal: signal ?? undefined,
      agent,
      headers: { ...Object.fromEntries(new Headers(headers)), ...(host && { host }) },
    });
    outgoing.once("socket", (socket) => {
      if (outgoing.reusedSocket) return;
      const timer = startTimer(connectTimeoutMs, () => outgoing.destroy(connectTimedOut(connectTimeoutMs)));
      timer?.unref();
      socket.once(isSecure ? "secureConnect" : "connect", () => clearTimeout(timer));
    });
    // An error after the response has arrived is reported through its body, so it can be ignored here.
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
