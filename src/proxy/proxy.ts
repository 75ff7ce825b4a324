import { DEFAULT_TIMEOUT_MS } from "../envelope/sender.ts";
import { ensure, invalidArgument } from "../grpc/server-error.ts";
import { checkTransport, type Transport } from "../grpc/transport.ts";
import { CODE_SERVICES } from "../messages/method.ts";
import { kindOf } from "../support/describe.ts";
import { MAX_BODY_BYTES, type ServerSocket } from "../support/handler.ts";
import { checkLimit, checkOnlyOptions, checkPositive } from "../support/options.ts";
import { CODE_CLIENT_STREAMS, firstReply } from "./first-reply.ts";
import { answerEnvelope, answerPreflight, CORS, type Dispatch, toRequest } from "./http.ts";
import { type Authorize, createRouter, lowerFirst, toServerError } from "./route.ts";
import { relay } from "./socket.ts";

/** Options for `createProxy`. */
export interface ProxyOptions {
  /** The transport that reaches the gRPC server. */
  transport: Transport;
  /** The allowed services, as a map from short names to full names. Code's services by default. */
  services?: Readonly<Record<string, string>>;
  /** The methods that take a stream of requests, such as "Transaction.submitIntent". Code's by default. */
  clientStreams?: readonly string[];
  /**
   * Called for each envelope. Return true to allow the call, or `{ metadata }` to allow it and send that metadata to
   * the server. Any other result denies the call.
   */
  authorize?: Authorize;
  /** The largest envelope, in bytes. 1 MiB by default. */
  maxBytes?: number;
  /** The deadline of a POST call, and how long a new socket may be silent, in milliseconds. 30,000 by default. */
  timeoutMs?: number;
}

/** The fetch handler that `createProxy` returns. */
export interface EnvelopeProxy {
  /** Takes one envelope by POST, at any path. If the method streams its replies, only the first is returned. */
  fetch(request: Request | string | URL, init?: RequestInit): Promise<Response>;
  /** Serves one call on an open WebSocket, and resolves after closing it. `request` is passed to `authorize`. */
  accept(socket: ServerSocket, request?: Request): Promise<void>;
  readonly maxBytes: number;
}

const PROXY_KEYS = ["transport", "services", "clientStreams", "authorize", "maxBytes", "timeoutMs"];

/**
 * Creates a fetch handler that unwraps envelopes and forwards their bodies to a gRPC server. It needs no schemas and
 * keeps no state, so you can run any number of copies.
 * @example await serve(createProxy({ transport: http2Transport({ url: "sequencer.internal:443" }) }))
 */
export function createProxy(options: ProxyOptions): EnvelopeProxy {
  checkOnlyOptions(options, PROXY_KEYS, invalidArgument);
  const { transport, services = CODE_SERVICES, maxBytes = MAX_BODY_BYTES, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  checkTransport(transport, invalidArgument);
  ensure(checkLimit("maxBytes", maxBytes, invalidArgument) > 0, "maxBytes must be a number above 0");
  checkPositive("timeoutMs", timeoutMs, invalidArgument);
  // Null is refused: it probably comes from a failed lookup, and must not allow every call.
  ensure(options.authorize === undefined || typeof options.authorize === "function", "authorize must be a function");
  checkServices(services);
  const clientStreams = options.clientStreams
    ? readClientStreams(options.clientStreams, services)
    : CODE_CLIENT_STREAMS;
  const route = createRouter(services, options.authorize);

  return {
    maxBytes,
    async accept(socket, request) {
      ensure(typeof socket?.addEventListener === "function", "expected an open WebSocket");
      return relay(socket, request, { transport, route, clientStreams, maxBytes, timeoutMs });
    },
    async fetch(input, init) {
      const request = toRequest(input, init);
      if (request.method === "OPTIONS") return answerPreflight(request);
      if (request.method !== "POST") {
        return new Response("POST an envelope.\n", { status: 405, headers: { ...CORS, allow: "POST" } });
      }
      const dispatch: Dispatch = async (envelope) => {
        try {
          const target = await route(envelope, request);
          return await firstReply(target, request.signal, (signal) =>
            transport.call(target.path, envelope.body, { metadata: target.metadata, timeoutMs, signal }),
          );
        } catch (error) {
          throw toServerError(error);
        }
      };
      return answerEnvelope(request, dispatch, { option: "maxBytes", value: maxBytes });
    },
  };
}

function checkServices(services: Readonly<Record<string, string>>): void {
  const isFullName = (name: unknown): boolean => typeof name === "string" && /^\w[\w.]*$/.test(name);
  const isTable = ["Object", "Module"].includes(kindOf(services));
  ensure(isTable && Object.values(services).every(isFullName), 'services must be like { Orders: "shop.v1.Orders" }');
}

/** The names as the router gives them, with the method in lower case. */
function readClientStreams(names: readonly string[], services: Readonly<Record<string, string>>): string[] {
  const form = 'clientStreams must be like ["Orders.upload"], with services of the table';
  ensure(Array.isArray(names), form);
  return names.map((name) => {
    const [service, method] = typeof name === "string" ? name.split(".") : [];
    ensure(method && Object.hasOwn(services, service), form);
    return `${service}.${lowerFirst(method)}`;
  });
}
