// What a platform provides for gRPC to run on it: a way to send one HTTP request, and to read its reply in pieces.
import type { Bytes } from "../bytes/view.ts";
import type { HeaderList } from "./metadata.ts";

export interface Channel {
  /** gRPC-Web sends trailers as a last frame, and cannot stream requests. */
  readonly web: boolean;
  /** Without a `body`, the request is sent through the exchange's `upload`. `headers` runs at send time. */
  open(path: string, headers: () => HeaderList, body: Bytes | undefined): Exchange;
  close(): void;
}

export interface Exchange {
  readonly response: Promise<{ status: number; headers: HeaderList }>;
  /** The next piece of the reply's body, or undefined at its end. Not calling it applies backpressure. */
  read(): Promise<Uint8Array | undefined>;
  /** Set once the body has ended. It is empty for a trailers-only response. */
  readonly trailers?: HeaderList;
  /** Sends the request's frames as flow control allows, and then half-closes the stream. */
  upload?(frames: AsyncIterable<Bytes>): Promise<void>;
  /** Stops the exchange if it is still running. */
  cancel(): void;
}
