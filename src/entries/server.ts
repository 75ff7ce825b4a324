export type { GrpcErrorCode } from "../grpc/error.ts";
export { ServerError } from "../handler/error.ts";
export type { ServerSocket } from "../handler/handler.ts";
export type { Peer } from "../handler/peer.ts";
export { createProxy, type EnvelopeProxy, type ProxyOptions } from "../proxy/proxy.ts";
export type { Authorize, Permission, ProxyCall } from "../proxy/route.ts";
export type { Delivery } from "../sandbox/delivery.ts";
export { createSandbox, type Sandbox, type SandboxOptions } from "../sandbox/sandbox.ts";
export type { Approval, Wallet } from "../sandbox/wallet.ts";
