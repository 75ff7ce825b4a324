import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { pipeline } from "node:stream/promises";
import { chunksOf } from "../bytes/stream.ts";
import { invalidArgument, rule } from "../handler/error.ts";
import { type Handler, MAX_BODY_BYTES } from "../handler/handler.ts";
import { attachPeer } from "../handler/peer.ts";
import { checkFunction, checkLimit, checkOptions } from "../support/options.ts";
import { type ServerTlsOptions, serverTlsSettings, verifiedPeer } from "./tls.ts";
import { UpgradableMessage, upgrade } from "./websocket.ts";

export interface ServeOptions {
  /** "127.0.0.1" by default, so that only this machine can connect. */
  host?: string;
  /** A free port by default. */
  port?: number;
  /** Serve HTTPS. */
  tls?: ServerTlsOptions;
}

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
  rule(typeof handler?.fetch === "function", "expected a handler with a fetch method; was it awaited?");
  checkFunction("the handler's accept", handler.accept, invalidArgument);
  const maxBytes = checkLimit("the handler's maxBytes", handler.maxBytes ?? MAX_BODY_BYTES, invalidArgument);
  const { host, port, tls } = readOptions(options);
  const settings = { IncomingMessage: UpgradableMessage };
  const server = tls ? createSecureServer({ ...settings, ...serverTlsSettings(tls) }) : createServer(settings);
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
    answer(handler, url, incoming, outgoing).catch(() => outgoing.destroy());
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

function readOptions(options: ServeOptions | undefined): ServeOptions & { host: string } {
  checkOptions(options, ["host", "port", "tls"], invalidArgument);
  const { host = "127.0.0.1", port, tls, clientCa } = (options ?? {}) as ServeOptions & ServerTlsOptions;
  // An unset variable would otherwise open the port on every address.
  rule(host, "host must not be empty");
  rule(typeof host === "string", "host must be a name or an address");
  // A port from the environment is text. Node would take other text for the path of a socket.
  const number = typeof port === "string" && /^\s*\d+\s*$/.test(port) ? Number(port) : (port ?? 0);
  rule(Number.isInteger(number) && number >= 0 && number <= 65_535, "port must be an integer from 0 to 65535");
  rule(
    !tls || clientCa === undefined || tls.clientCa !== undefined,
    "clientCa belongs inside tls, beside cert and key",
  );
  return { host, port: number, tls };
}

async function answer(
  handler: Handler,
  origin: string,
  incoming: IncomingMessage,
  outgoing: ServerResponse,
): Promise<void> {
  const left = new AbortController();
  outgoing.on("close", () => outgoing.writableFinished || left.abort());
  let response: Response;
  try {
    response = await handler.fetch(toRequest(origin, incoming, left.signal));
  } catch (error) {
    if (!left.signal.aborted) console.error(error);
    response = new Response(null, { status: 500 });
  }
  outgoing.writeHead(response.status, [...response.headers].flat());
  await pipeline(chunksOf(response.body ?? []), outgoing);
  // What the handler left unread is dropped, so that a client that is still sending gets to read the reply.
  incoming.removeAllListeners("readable").resume();
}

function toRequest(origin: string, incoming: IncomingMessage, signal?: AbortSignal): Request {
  const { method, url = "/" } = incoming;
  const headers = new Headers();
  for (const [name, value = []] of Object.entries(incoming.headers)) {
    for (const line of [value].flat()) headers.append(name, line);
  }
  const body = method === "GET" || method === "HEAD" ? null : toStream(incoming);
  const request = new Request(origin + (url.startsWith("/") ? url : "/"), {
    method,
    headers,
    body,
    signal,
    duplex: "half",
  } as RequestInit);
  const peer = verifiedPeer(incoming);
  if (peer) attachPeer(request, peer);
  return request;
}

/** Unlike `Readable.toWeb`, cancelling this leaves the connection open for the reply. */
function toStream(incoming: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks = incoming.iterator({ destroyOnReturn: false });
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    },
    { highWaterMark: 0 },
  );
}
