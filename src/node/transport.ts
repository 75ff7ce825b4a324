import type { OutgoingHttpHeaders } from "node:http2";
import type { Channel } from "../grpc/channel.ts";
import { invalidOption } from "../grpc/error.ts";
import type { HeaderList } from "../grpc/metadata.ts";
import { checkTransportOptions, type TransportOptions } from "../grpc/options.ts";
import { createTransport, type Transport } from "../grpc/transport.ts";
import { checkOnlyOptions, checkPositive } from "../support/options.ts";
import { resolveAddress } from "./address.ts";
import { Dispatcher } from "./dispatcher.ts";
import { Http2Exchange } from "./exchange.ts";
import { keepAliveSettings } from "./liveness.ts";
import { type TlsOptions, tlsSettings } from "./tls.ts";

/** Options for `http2Transport`. */
export interface Http2TransportOptions extends TransportOptions {
  /**
   * "https://host:port", or "http://host:port" for plaintext. "host:port" and "dns:///host:port" mean TLS.
   * "unix:path" is a Unix socket, in plaintext unless `tls` is given.
   */
  url: string | URL;
  tls?: TlsOptions;
  /** The `:authority` header, in place of the URL's host. */
  authority?: string;
  /** The whole time for connecting: the name's look-up, TCP, TLS and the server's settings. 20,000 by default. */
  connectTimeoutMs?: number;
  /** Sends pings, so that calls on a connection that has gone silent fail, and later ones get a new one. */
  keepAlive?: {
    /**
     * While calls are running, a ping is sent whenever the server has said nothing for this long. There is no floor:
     * by default, gRPC's own servers drop a client that keeps pinging more often than every five minutes.
     */
    timeMs: number;
    /** How long to wait for its answer, before the connection counts as lost. 20,000 by default. */
    timeoutMs?: number;
  };
}

/**
 * Native gRPC on Node, Bun and Deno, with all four kinds of call. One connection is shared, is opened again when it
 * is lost, and does not keep an idle process alive.
 * @example createGrpcClient({ transport: http2Transport({ url: "api.example.com:443" }) })
 */
export function http2Transport(options: Http2TransportOptions): Transport {
  const { url: resolved, socketPath } = resolveAddress(options?.url, options?.tls ? "https" : undefined);
  const ownKeys = ["tls", "authority", "connectTimeoutMs", "keepAlive"];
  const url = checkTransportOptions(options?.url ? { ...options, url: resolved } : options, ownKeys);
  const { tls, authority = url.host, connectTimeoutMs = 20_000 } = options;
  if (tls) checkOnlyOptions(tls, ["ca", "cert", "key", "servername", "insecure"], invalidOption);
  if (tls && url.protocol === "http:") throw invalidOption("the tls options need TLS, and the URL says plaintext");
  if (typeof authority !== "string" || !/^[!-~]+$/.test(authority)) {
    throw invalidOption("authority must be a host, or a host and a port");
  }
  const dispatcher = new Dispatcher({
    url,
    socket: { ...(url.protocol === "https:" && tlsSettings(tls ?? {})), path: socketPath },
    connectTimeoutMs: checkPositive("connectTimeoutMs", connectTimeoutMs, invalidOption),
    keepAlive: keepAliveSettings(options.keepAlive),
  });

  function headersOf(path: string, metadata: HeaderList): OutgoingHttpHeaders {
    const pseudo = { ":method": "POST", ":path": path, ":authority": authority };
    const fixed = { "content-type": "application/grpc", te: "trailers" };
    const headers: OutgoingHttpHeaders = Object.assign(Object.create(null), pseudo, fixed);
    for (const [name, value] of metadata) {
      headers[name] = name in headers ? [headers[name] as string, value].flat() : value;
    }
    headers["user-agent"] ??= "barewire";
    return headers;
  }

  const open: Channel["open"] = (path, metadata, body) =>
    new Http2Exchange(dispatcher, () => headersOf(path, metadata()), body);
  return createTransport({ web: false, open, close: () => dispatcher.close() }, url, options);
}
