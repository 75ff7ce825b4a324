// The options of the Code client.
import { type CallOptions, SENDER_KEYS, type SenderOptions } from "../envelope/sender.ts";
import type { Socket } from "../support/socket.ts";
import type { DirectTransport } from "./grpc-sender.ts";

/** Options for `createClient`. */
export interface ClientOptions extends Omit<SenderOptions, "url"> {
  /** The URL of the HTTP proxy. Give either this or `transport`. */
  url?: string | URL;
  /** A gRPC transport, to call the server directly. */
  transport?: DirectTransport;
  /** How many times to retry after a network failure, HTTP 429 or 502 to 504, or `unavailable`. 3 by default. */
  retries?: number;
  /** The longest delay before the first retry, in milliseconds. It doubles with each retry. 200 by default. */
  retryDelayMs?: number;
  /** The URL of the WebSocket proxy. Without it or a native gRPC transport, the client polls for messages. */
  socketUrl?: string | URL;
  /** Used in place of the global `WebSocket`, which Node 20 lacks. */
  WebSocket?: new (
    url: string,
  ) => Socket;
  /** The time between polls for messages, in milliseconds. 1,000 by default. */
  pollIntervalMs?: number;
}

export const CLIENT_KEYS = [
  ...SENDER_KEYS,
  "transport",
  "retries",
  "retryDelayMs",
  "socketUrl",
  "WebSocket",
  "pollIntervalMs",
];

/** Options for a client's `waitFor`. */
export interface WaitOptions extends CallOptions {
  /** The timeout for the whole wait, in milliseconds. There is none by default. */
  timeoutMs?: number;
}
