export {
  createGrpcClient,
  type GrpcClient,
  type GrpcClientOptions,
  type GrpcMethod,
  type MethodOfKind,
  type Replies,
  type ReplyOf,
  type RequestOf,
  type Requests,
  type StreamKind,
} from "../grpc/client.ts";
export type { ErrorDetail } from "../grpc/details.ts";
export { GrpcError, type GrpcErrorCode, type GrpcErrorFacts } from "../grpc/error.ts";
export type { Metadata, MetadataInit } from "../grpc/metadata.ts";
export type { CallDefaults, GrpcCallOptions, TransportOptions } from "../grpc/options.ts";
export { listServices, type ReflectOptions, reflect } from "../grpc/reflection.ts";
export type { Transport } from "../grpc/transport.ts";
export { type WebTransportOptions, webTransport } from "../grpc/web.ts";
export type { Schema } from "../schema/schema.ts";
