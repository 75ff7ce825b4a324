import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerOptions, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { pipeline } from "node:stream/promises";
import { chunksOf } from "../bytes/stream.ts";
import { ensure, invalidArgument } from "../grpc/server-error.ts";
import { attempt } from "../support/attempt.ts";
import { MAX_TIMER_MS } from "../support/deadline.ts";
import { type Handler, MAX_BODY_BYTES } from "../support/handler.ts";
import { checkFunction, checkLimit, checkOptions, checkPositive } from "../support/options.ts";
import { attachPeer } from "../support/peer.ts";
import { discardBody, readBody } from "./request-body.ts";
import { type ServerTlsOptions, serverTlsSettings, verifiedPeer } from "./tls.ts";
import { UpgradableMessage, upgrade } from "./websocket.ts";

const REQUEST_TIMEOUT_MS = 30_000;
/** The Fetch standard forbids these methods in a `Request`, though Bun takes them. */
const FORBIDDEN_METHODS = ["CONNECT", "TRACE", "TRACK"];

/** Keeps each Request alive until its reply ends. In Node, the signal of a garbage-collected Request never fires. */
const openRequests = new WeakMap<AbortSignal, Request>();

/** Options for `serve`. */
export interface ServeOptions {
  /** "127.0.0.1" by default, so that only this machine can connect. */
  host?: string;
  /** A free port by default. */
  port?: number;
  /** Serve HTTPS. */
  tls?: ServerTlsOptions;
  /**
   * How long a client may take over the TLS handshake or a request's headers, and how long its body may stall.
   * 30,000 by default. It does not limit handlers, replies or WebSockets.
   */
  requestTimeoutMs?: number;
}

/** A listening server, as `serve` returns it. */
export interface Server {
  /** Such as "http://127.0.0.1:43117", with no slash at the end. */
  readonly url: string;
  /** Stops listening and ends every connection. */
  close(): Promise<void>;
}

/**
 * Serves a fetch handler over HTTP, and its WebSockets if it has `accept`. If the handler throws, the error
 * is logged and the reply is a bare 500.
 * @example const { url, close } = await serve(await createSandbox());
 */
export async function serve(handler: Handler, options?: ServeOptions): Promise<Server> {
  ensure(typeof handler?.fetch === "function", "expected a handler with a fetch method; was it awaited?");
  checkFunction("the handler's accept", handler.accept, invalidArgument);
  const maxBytes = checkLimit("the handler's maxBytes", handler.maxBytes ?? MAX_BODY_BYTES, invalidArgument);
  const { host, port, tls, requestTimeoutMs } = readOptions(options);
  const settings = httpSettings(requestTimeoutMs);
  const server = tls
    ? createSecureServer({ ...settings, handshakeTimeout: settings.headersTimeout, ...serverTlsSettings(tls) })
    : createServer(settings);
  server.listen(port, host);
  await once(server, "listening");
  const hostInUrl = host.includes(":") ? `[${host}]` : host;
  const url = `${tls ? "https" : "http"}://${hostInUrl}:${(server.address() as AddressInfo).port}`;

  const sockets = new Set<Duplex>();
  server.on("connection", (socket: Duplex) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  server.on("request", (incoming, outgoing) => {
    answer(handler, url, incoming, outgoing, requestTimeoutMs).catch(() => outgoing.destroy());
  });
  server.on("connect", (_, socket: Duplex) => {
    socket.on("error", () => socket.destroy());
    socket.end("HTTP/1.1 501 Not Implemented\r\nconnection: close\r\ncontent-length: 0\r\n\r\n", () =>
      socket.destroy(),
    );
  });
  if (handler.accept) {
    server.on("upgrade", async (incoming: IncomingMessage, socket: Duplex, head: Buffer) => {
      socket.on("error", () => socket.destroy());
      try {
        const opened = upgrade(incoming, socket, head, maxBytes);
        if (opened) await handler.accept?.(opened, toRequest(url, incoming));
      } catch (error) {
        console.error(error);
        socket.destroy();
      }
    });
  }
  return {
    url,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

function readOptions(options: ServeOptions | undefined): ServeOptions & { host: string; requestTimeoutMs: number } {
  checkOptions(options, ["host", "port", "tls", "requestTimeoutMs"], invalidArgument);
  const { host = "127.0.0.1", port, tls, clientCa } = (options ?? {}) as ServeOptions & ServerTlsOptions;
  // An unset variable would otherwise open the port on every address.
  ensure(host, "host must not be empty");
  ensure(typeof host === "string", "host must be a name or an address");
  // A port from the environment is text. Node would take other text for the path of a socket.
  const number = typeof port === "string" && /^\s*\d+\s*$/.test(port) ? Number(port) : (port ?? 0);
  ensure(Number.isInteger(number) && number >= 0 && number <= 65_535, "port must be an integer from 0 to 65535");
  const isCaMisplaced = tls && clientCa !== undefined && tls.clientCa === undefined;
  ensure(!isCaMisplaced, "clientCa belongs inside tls, beside cert and key");
  const timeoutMs = checkPositive("requestTimeoutMs", options?.requestTimeoutMs ?? REQUEST_TIMEOUT_MS, invalidArgument);
  return { host, port: number, tls, requestTimeoutMs: timeoutMs };
}

function httpSettings(timeoutMs: number): ServerOptions {
  const headersTimeout = Math.min(Math.ceil(timeoutMs), MAX_TIMER_MS);
  return {
    IncomingMessage: UpgradableMessage,
    headersTimeout,
    connectionsCheckingInterval: Math.min(headersTimeout, 1000),
    // Node's limit on the whole request would also count the time that a handler takes to read it.
    requestTimeout: 0,
  };
}

async function answer(
  handler: Handler,
  origin: string,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
  timeoutMs: number,
): Promise<void> {
  const disconnected = new AbortController();
  outgoing.on("close", () => outgoing.writableFinished || disconnected.abort());
  const timeOut = (error: Error): void => {
    disconnected.abort(error);
    if (outgoing.headersSent) outgoing.destroy();
    else outgoing.writeHead(408, { connection: "close", "content-type": "text/plain" }).end(`${error.message}\n`);
  };
  const hasBody = incoming.method !== "GET" && incoming.method !== "HEAD";
  const body = hasBody ? readBody(incoming, outgoing, timeoutMs, timeOut) : null;
  const response = await respond(handler, origin, incoming, { body, signal: disconnected.signal });
  if (outgoing.headersSent) return response.body?.cancel();
  outgoing.writeHead(response.status, [...response.headers].flat());
  await pipeline(chunksOf(response.body ?? []), outgoing);
  discardBody(incoming, timeoutMs);
}

async function respond(
  handler: Handler,
  origin: string,
  incoming: IncomingMessage,
  init: RequestInit & { signal: AbortSignal },
): Promise<Response> {
  if (FORBIDDEN_METHODS.includes(incoming.method ?? "")) return new Response(null, { status: 501 });
  const request = attempt(() => toRequest(origin, incoming, init));
  if (!request) return new Response(null, { status: 400 });
  openRequests.set(init.signal, request);
  try {
    return await handler.fetch(request);
  } catch (error) {
    if (!init.signal.aborted) console.error(error);
    return new Response(null, { status: 500 });
  }
}

function toRequest(origin: string, incoming: IncomingMessage, init?: RequestInit): Request {
  const { method, url = "/" } = incoming;
  const headers = new Headers();
  for (const [name, value = []] of Object.entries(incoming.headers)) {
    for (const line of [value].flat()) headers.append(name, line);
  }
  const href = origin + (url.startsWith("/") ? url : "/");
  const request = new Request(href, { method, headers, ...init, duplex: "half" } as RequestInit);
  const peer = verifiedPeer(incoming);
  if (peer) attachPeer(request, peer);
  return request;
}
