export type { Transport } from "../grpc/transport.ts";
export { type CommandTesteeOptions, commandTestee } from "../node/command-testee.ts";
export { type LoadProtoOptions, loadProto } from "../node/load-proto.ts";
export { type ServeOptions, type Server, serve } from "../node/serve.ts";
export type { ServerTlsOptions, TlsOptions } from "../node/tls.ts";
export { type Http2TransportOptions, http2Transport } from "../node/transport.ts";
export type { Handler, ServerSocket } from "../support/handler.ts";
