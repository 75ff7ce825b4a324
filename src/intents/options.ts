// The options of the Code client.
import { type CallOptions, SENDER_KEYS, type SenderOptions } from "../envelope/sender.ts";
import type { Socket } from "../support/socket.ts";
import type { DirectTransport } from "./direct.ts";

export interface ClientOptions extends Omit<SenderOptions, "url"> {
  /** The HTTP proxy. Give either this or `transport`. */
  url?: string | URL;
  /** A gRPC transport, to call the server directly. */
  transport?: DirectTransport;
  /** How often to repeat a call after a network failure, HTTP 429 or 502 to 504, or `unavailable`. 3 by default. */
  retries?: number;
  /** The longest wait before the first retry; it doubles from there. 200 by default. */
  retryDelayMs?: number;
  /** The WebSocket proxy. Without it or a native gRPC transport, messages are polled for. */
  socketUrl?: string | URL;
  /** Used in place of the global `WebSocket`, which Node 20 lacks. */
  WebSocket?: new (
    url: string,
  ) => Socket;
  /** 1,000 by default. */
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

export interface WaitOptions extends CallOptions {
  /** Covers the whole wait, and is unlimited by default. */
  timeoutMs?: number;
}
