import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream/promises";
import { chunksOf } from "../bytes/stream.ts";

/** An object with a fetch handler, as a worker exports it. */
interface Handler {
  fetch(request: Request): Response | Promise<Response>;
}

export interface ServeOptions {
  /** "127.0.0.1" by default, so that only this machine can connect. */
  host?: string;
  /** A free port by default. */
  port?: number;
}

export interface Server {
  /** Such as "http://127.0.0.1:43117", with no slash at the end. */
  readonly url: string;
  /** Stops listening and ends every connection. */
  close(): Promise<void>;
}

/**
 * Serves a fetch handler over HTTP. If the handler throws, the error is logged and the reply is a bare 500.
 * @example const { url, close } = await serve(await createSandbox());
 */
export async function serve(handler: Handler, { host = "127.0.0.1", port = 0 }: ServeOptions = {}): Promise<Server> {
  const server = createServer().listen(port, host);
  await once(server, "listening");
  const url = `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;

  server.on("request", (incoming, outgoing) => {
    answer(handler, url, incoming, outgoing).catch(() => outgoing.destroy());
  });
  return {
    url,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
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

function toRequest(origin: string, incoming: IncomingMessage, signal: AbortSignal): Request {
  const { method, url = "/" } = incoming;
  const headers = new Headers();
  for (const [name, value = []] of Object.entries(incoming.headers)) {
    for (const line of [value].flat()) headers.append(name, line);
  }
  const body = method === "GET" || method === "HEAD" ? null : toStream(incoming);
  return new Request(origin + (url.startsWith("/") ? url : "/"), {
    method,
    headers,
    body,
    signal,
    duplex: "half",
  } as RequestInit);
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
