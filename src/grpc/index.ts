export { createGrpcClient, type GrpcClient } from "./client.ts";
export type { ErrorDetail } from "./details.ts";
export { GrpcError } from "./error.ts";
export type { Metadata } from "./metadata.ts";
export type { GrpcCallOptions } from "./options.ts";
export { listServices, reflect } from "./reflection.ts";
export type { Transport } from "./transport.ts";
export { type WebTransportOptions, webTransport } from "./web.ts";
