export { createGrpcClient, type GrpcClient } from "../grpc/client.ts";
export type { ErrorDetail } from "../grpc/details.ts";
export { GrpcError } from "../grpc/error.ts";
export type { Metadata } from "../grpc/metadata.ts";
export type { GrpcCallOptions } from "../grpc/options.ts";
export { listServices, reflect } from "../grpc/reflection.ts";
export type { Transport } from "../grpc/transport.ts";
export { type WebTransportOptions, webTransport } from "../grpc/web.ts";
