import { viewOf } from "../bytes/view.ts";
import { noEnvelope, openEnvelope, RequestEnvelope } from "../envelope/envelopes.ts";
import { EnvelopeError, tooLarge } from "../envelope/error.ts";
import type { Socket } from "../support/socket.ts";
import type { Dial } from "./message-stream.ts";

/** Calls through the WebSocket proxy, where each message is an envelope. */
export function socketDial(connect: () => Socket, maxBytes: number): Dial {
  return ({ service, method }, first, receive, fail) => {
    const socket = connect();
    const send = (body: Uint8Array): void => socket.send(RequestEnvelope.encode({ service, method, body }));
    const on = (type: "open" | "message" | "error" | "close", handle: (data: unknown) => void): void =>
      socket.addEventListener(type, (event) => {
        try {
          handle((event as MessageEvent).data);
        } catch (error) {
          fail(error);
        }
      });

    socket.binaryType = "arraybuffer";
    on("open", () => send(first));
    on("message", (data) => {
      const bytes = viewOf(data);
      if (!bytes) throw noEnvelope("it is a text frame", {});
      if (bytes.length > maxBytes) throw tooLarge("a socket message", maxBytes);
      receive(openEnvelope(bytes));
    });
    on("error", () => fail(new EnvelopeError("network", "the message socket failed")));
    on("close", () => fail(new EnvelopeError("network", "the message socket was closed")));
    return { send, close: () => socket.close() };
  };
}
