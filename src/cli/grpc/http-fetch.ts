// Node's own fetch takes neither a private CA, a client certificate nor a Host header, so `--web` uses this one.
import { once } from "node:events";
import { type IncomingMessage, Agent as PlainAgent, request as plainRequest } from "node:http";
import { Agent as SecureAgent, request as secureRequest } from "node:https";
import { Readable } from "node:stream";
import type { ConnectionOptions } from "node:tls";
import { connectTimedOut } from "../../grpc/error.ts";
import type { WebTransportOptions } from "../../grpc/web.ts";
import { startTimer } from "../../support/deadline.ts";

const lateFailures = new WeakSet<object>();

/** Whether `httpFetch` threw this error when the server may have had the request already. */
export function failedOnceConnected(error: unknown): boolean {
  return error instanceof Error && lateFailures.has(error);
}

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
    let isConnected = false;
    outgoing.once("socket", (socket) => {
      isConnected = outgoing.reusedSocket;
      if (isConnected) return;
      const timer = startTimer(connectTimeoutMs, () => outgoing.destroy(connectTimedOut(connectTimeoutMs)));
      timer?.unref();
      socket.once(isSecure ? "secureConnect" : "connect", () => {
        isConnected = true;
        clearTimeout(timer);
      });
    });
    // An error is reported by `once` below, or through the response's body.
    outgoing.on("error", (error: NodeJS.ErrnoException) => {
      // In TLS 1.3, a server refuses a client's certificate after the handshake seems complete.
      if (isConnected && !/^ERR_SSL_.*(CERTIFICATE|UNKNOWN_CA)/.test(error.code ?? "")) lateFailures.add(error);
    });
    const [incoming] = (await once(outgoing.end(body), "response")) as [IncomingMessage];
    const received = Object.entries(incoming.headers).map(([name, value]): [string, string] => [name, `${value}`]);
    const hasBody = ![204, 205, 304].includes(incoming.statusCode ?? 0);
    return new Response(hasBody ? (Readable.toWeb(incoming) as ReadableStream) : null, {
      status: incoming.statusCode,
      headers: received,
    });
  };
}
