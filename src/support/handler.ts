// What `serve` and the fetch handlers that it serves agree on.
import type { Socket } from "./socket.ts";

/** The default limit on a request's body, and on a WebSocket message. */
export const MAX_BODY_BYTES = 1_048_576;

/** An object with a fetch handler, like the default export of an edge worker. */
export interface Handler {
  fetch(request: Request): Response | Promise<Response>;
  /** Serves an open WebSocket. Each of its messages can have up to `maxBytes` bytes. */
  accept?(socket: ServerSocket, request: Request): unknown;
  readonly maxBytes?: number;
}

/** The server's end of a WebSocket. */
export interface ServerSocket extends Socket {
  readonly bufferedAmount?: number;
}
