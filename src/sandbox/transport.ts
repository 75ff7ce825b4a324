import type { Transport } from "../grpc/transport.ts";
import type { Dispatch } from "../proxy/http.ts";
import { lowerFirst } from "../proxy/route.ts";
import { refuseRequest } from "./request.ts";
import type { Store } from "./store.ts";
import { keepAliveStream, plainStream } from "./streams.ts";

/** The sandbox as the gRPC server behind a proxy, which is what serves its WebSockets. */
export function createSandboxTransport(store: Store, dispatch: Dispatch, beforeCall: () => void): Transport {
  return {
    duplex: true,
    close() {},
    async *call(path, requests, options) {
      // "/code.messaging.v1.Messaging/PollMessages" is Messaging.pollMessages in an envelope.
      const [service, name] = path.split(/[./]/).slice(-2);
      const method = lowerFirst(name);
      beforeCall();
      try {
        if (`${service}.${method}` === "Messaging.openMessageStreamWithKeepAlive") {
          yield* keepAliveStream(store, requests as AsyncIterable<Uint8Array>, options?.signal);
        } else if (`${service}.${method}` === "Messaging.openMessageStream") {
          yield* plainStream(store, requests as Uint8Array, options?.signal);
        } else {
          yield await dispatch({ service, method, body: requests as Uint8Array });
        }
      } catch (error) {
        refuseRequest(error);
      }
    },
  };
}
