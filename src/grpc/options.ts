import { checkFunction, checkOnlyOptions, checkPositive, checkSignal, urlText } from "../support/options.ts";
import { advisedError, invalidOption, PLAINTEXT_TOKEN } from "./error.ts";
import type { Metadata, MetadataInit } from "./metadata.ts";

/** Options that can be set on a transport, as defaults, and overridden for one call. */
export interface CallDefaults {
  /** Sent with the request. A call's value for a name replaces the transport's. */
  metadata?: MetadataInit;
  /** The deadline for the whole call, in milliseconds. It is also sent to the server. There is none by default. */
  timeoutMs?: number;
  /** The largest message to receive in bytes, before and after decompression. 16 MiB by default. */
  maxBytes?: number;
  /** The most metadata to send in bytes, including credentials. 64 KiB by default. */
  maxMetadataBytes?: number;
  /** Compresses the requests. Compressed replies are always accepted. */
  gzip?: boolean;
}

/** Options for one gRPC call. */
export interface GrpcCallOptions extends CallDefaults {
  signal?: AbortSignal;
  onHeaders?(headers: Metadata): void;
  /** Called when the server ends the call with a status, whether or not the status is OK. */
  onTrailers?(trailers: Metadata): void;
}

/** The options that `http2Transport` and `webTransport` share. */
export interface TransportOptions extends CallDefaults {
  /** "https://host:port", or "http://host:port" for plaintext. A bare "host:port" means TLS. */
  url: string | URL;
  /** Runs before each call. The token that it returns is sent as `authorization: Bearer TOKEN`. */
  token?(call: { url: string; path: string }): string | null | undefined | Promise<string | null | undefined>;
  /**
   * Runs before each call. The headers that it returns are sent, and override metadata of the same names.
   * @example credentials: ({ url }) => googleAuth.getRequestHeaders(`${url}/`)
   */
  credentials?(call: {
    url: string;
    path: string;
  }): Headers | MetadataInit | null | undefined | Promise<Headers | MetadataInit | null | undefined>;
  /** Allows tokens and credentials to be sent in plaintext to other machines. */
  allowPlaintextToken?: boolean;
}

const DEFAULT_KEYS = ["metadata", "timeoutMs", "maxBytes", "maxMetadataBytes", "gzip"];
const TRANSPORT_KEYS = ["url", "token", "credentials", "allowPlaintextToken", ...DEFAULT_KEYS];
/** A path where the host belongs. The URL parser would read "https:///api" as the host "api". "//host" names a host. */
const NO_HOST = /^\s*\w+:\/\/(?!\/\/[\w[])\s*([./\\]|https?:\/)/i;
export const CALL_KEYS = [...DEFAULT_KEYS, "signal", "onHeaders", "onTrailers"];

export function checkCallOptions(options: GrpcCallOptions): void {
  checkOnlyOptions(options, CALL_KEYS, invalidOption);
  checkLimits(options);
  checkSignal(options.signal, invalidOption);
  checkFunction("onHeaders", options.onHeaders, invalidOption);
  checkFunction("onTrailers", options.onTrailers, invalidOption);
}

/** Checks the options that both transports take, and returns the URL. Errors omit it, as it may hold a secret. */
export function checkTransportOptions(options: TransportOptions, ownKeys: string[], text = urlText(options?.url)): URL {
  checkOnlyOptions(options, [...TRANSPORT_KEYS, ...ownKeys], invalidOption);
  checkLimits(options);
  const absolute = text.includes("://") ? text : `https://${text}`;
  const url = URL.canParse(absolute) && !NO_HOST.test(absolute) ? new URL(absolute) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw invalidOption("url must be host:port, or start with https:// or http://, and hold no password or query");
  }
  if (options.token !== undefined && typeof options.token !== "function") {
    throw invalidOption("token must be a function that gives the token");
  }
  checkFunction("credentials", options.credentials, invalidOption);
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  const isExposed = url.protocol === "http:" && !isLoopback;
  if ((options.token || options.credentials) && isExposed && !options.allowPlaintextToken) {
    const secret = options.token ? "a token" : "credentials";
    throw advisedError("invalid_argument", `${secret} would go to ${url.host} in plaintext`, PLAINTEXT_TOKEN);
  }
  return url;
}

function checkLimits(options: CallDefaults): void {
  for (const name of ["timeoutMs", "maxBytes", "maxMetadataBytes"] as const) {
    if (options[name] !== undefined) checkPositive(name, options[name], invalidOption);
  }
}
