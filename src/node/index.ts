export { type ServeOptions, type Server, serve } from "./serve.ts";
export { type Http2TransportOptions, http2Transport } from "./transport.ts";
