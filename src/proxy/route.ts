// Checks that an envelope's call is allowed, finds its gRPC path, and converts its failure for an ERROR envelope.
import { GrpcError, type GrpcErrorCode } from "../grpc/error.ts";
import type { MetadataInit } from "../grpc/metadata.ts";
import { ensure, ServerError } from "../grpc/server-error.ts";
import { grpcPath } from "../messages/method.ts";
import { type Peer, peerOf } from "../support/peer.ts";
import type { Envelope } from "./http.ts";

/** What `authorize` is told about a call. */
export interface ProxyCall {
  /** The service's short name, as in the envelope. */
  readonly service: string;
  /** The method's name. It always starts in lower case, however the envelope spelt it. */
  readonly method: string;
  readonly body: Uint8Array;
  /** The POST request. For a WebSocket, the request that opened it, if the host passed that to `accept`. */
  readonly request: Request | undefined;
  /** The identity in the client's verified certificate. Only `serve` with a `clientCa` sets it. */
  readonly peer: Peer | undefined;
}

/**
 * What `authorize` answers. True allows a call. `{ metadata }` allows it and sends that metadata to the server.
 * Anything else denies it.
 */
export type Permission = boolean | { metadata: MetadataInit };
/** Decides whether the proxy forwards a call. */
export type Authorize = (call: ProxyCall) => Permission | Promise<Permission>;

export interface Route {
  /** Such as "Messaging.sendMessage". */
  name: string;
  path: string;
  metadata: MetadataInit | undefined;
}

export type Router = (envelope: Envelope, request: Request | undefined) => Promise<Route>;

export function createRouter(services: Readonly<Record<string, string>>, authorize: Authorize = () => true): Router {
  return async ({ service, method: spelt, body }, request) => {
    if (!Object.hasOwn(services, service)) {
      throw new ServerError("unimplemented", "the proxy does not serve this service");
    }
    // The name goes into a path, so it must not be able to lead to another service.
    ensure(/^[A-Za-z]\w{0,199}$/.test(spelt), "this is not a valid method name");
    // Both spellings reach the same method, so a hook that denies one must not miss the other.
    const method = lowerFirst(spelt);
    const verdict = await authorize({ service, method, body, request, peer: peerOf(request) });
    const metadata = typeof verdict === "object" ? verdict?.metadata : undefined;
    if (verdict !== true && !metadata) throw new ServerError("permission_denied", "the proxy does not allow this call");
    return { name: `${service}.${method}`, path: grpcPath(services[service], method), metadata };
  };
}

export function lowerFirst(method: string): string {
  return method.charAt(0).toLowerCase() + method.slice(1);
}

/** When the proxy's own gRPC client fails with one of these, its message reveals nothing about the server. */
const SAFE_CLIENT_CODES: GrpcErrorCode[] = ["deadline_exceeded", "canceled", "resource_exhausted", "unimplemented"];

/** Passes the server's status on. The server's address and a hook's error are logged, and hidden from the caller. */
export function toServerError(error: unknown): ServerError {
  if (error instanceof ServerError) return error;
  if (error instanceof GrpcError && (error.source === "server" || SAFE_CLIENT_CODES.includes(error.code))) {
    return new ServerError(error.code, error.reason);
  }
  const isDown = error instanceof GrpcError && error.source === "connection";
  console.error(isDown ? error.message : error);
  return isDown
    ? new ServerError("unavailable", "the proxy cannot reach its server")
    : new ServerError("internal", "the proxy failed");
}
