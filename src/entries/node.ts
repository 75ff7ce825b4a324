export { type ServeOptions, type Server, serve } from "../node/serve.ts";
export { type Http2TransportOptions, http2Transport } from "../node/transport.ts";
