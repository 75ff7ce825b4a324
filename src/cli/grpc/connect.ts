// Creates a transport from an address and the connection flags.

import { fromBase64 } from "../../bytes/base64.ts";
import { GrpcError } from "../../grpc/error.ts";
import type { Metadata } from "../../grpc/metadata.ts";
import type { TransportOptions } from "../../grpc/options.ts";
import type { Transport } from "../../grpc/transport.ts";
import { webTransport } from "../../grpc/web.ts";
import { resolveAddress } from "../../node/address.ts";
import { type TlsOptions, tlsSettings } from "../../node/tls.ts";
import { http2Transport } from "../../node/transport.ts";
import { attempt } from "../../support/attempt.ts";
import { readInteger } from "../core/args.ts";
import { UsageError } from "../core/command.ts";
import { readTextFile } from "../io/read-text.ts";
import { readIfGiven } from "../io/source.ts";
import { withConnectBudget } from "./connect-budget.ts";
import type { ConnectValues } from "./connect-options.ts";
import { reasonOf } from "./error-message.ts";
import { withGoogleCredentials } from "./google-credentials.ts";
import { httpFetch } from "./http-fetch.ts";

const CONNECT_TIMEOUT_MS = 20_000;

interface ConnectOptions {
  /** Receives each `authorization` header from `--token-file` or Google's credentials, before it is sent. */
  onAuthorization?(value: string): void;
  /** If false, an unreadable token file fails each call, instead of failing `connect`. */
  checksTokenFile?: boolean;
}

export async function connect(
  address: string,
  values: ConnectValues,
  options: ConnectOptions = {},
): Promise<Transport> {
  try {
    return await openTransport(targetOf(address, values), values, options);
  } catch (error) {
    throw error instanceof GrpcError ? new UsageError(reasonOf(error)) : error;
  }
}

export function usesWeb(values: ConnectValues): boolean {
  return Boolean(values.web || values["web-text"]);
}

/** The address in a form that `http2Transport` takes. */
function targetOf(address: string, { unix }: ConnectValues): string {
  if (!unix || address.startsWith("unix:")) return address.replace(/^:/, "localhost:");
  // "unix:50051" would be a host and a port.
  return `unix:${encodeURIComponent(address.replace(/^(?=\d+$)/, "./"))}`;
}

async function openTransport(
  target: string,
  values: ConnectValues,
  connectOptions: ConnectOptions,
): Promise<Transport> {
  const { plaintext, authority, "web-text": text } = values;
  const isWeb = usesWeb(values);
  const { url, socketPath } = resolveAddress(target, plaintext ? "http" : "https");
  if (plaintext && url.startsWith("https:")) throw new UsageError("--plaintext and https:// disagree");
  const tls = await tlsOf(values, url.startsWith("http:"));
  const options = await commonOptions(values, connectOptions);
  const totalMs = millisecondsOf("--connect-timeout", values["connect-timeout"]) ?? CONNECT_TIMEOUT_MS;
  const timeMs = millisecondsOf("--keepalive-time", values["keepalive-time"]);
  if (timeMs && isWeb) throw new UsageError("--keepalive-time does not go with gRPC-Web, which has no pings");
  const keepAlive = timeMs ? { timeMs, timeoutMs: timeMs } : undefined;

  const open = (credentials?: TransportOptions["credentials"]): Transport =>
    withConnectBudget(totalMs, (connectTimeoutMs) => {
      if (!isWeb) {
        const own = { url: socketPath ? target : url, tls, authority, connectTimeoutMs, keepAlive };
        return http2Transport({ ...options, ...own, credentials });
      }
      const fetch = httpFetch({ ...tlsSettings(tls ?? {}), socketPath }, authority, connectTimeoutMs);
      return webTransport({ ...options, url, text, fetch, credentials });
    });
  if (!values["google-default-credentials"]) return open();
  return withGoogleCredentials(authority, open, connectOptions.onAuthorization);
}

async function commonOptions(
  values: ConnectValues,
  { onAuthorization, checksTokenFile = true }: ConnectOptions,
): Promise<Omit<TransportOptions, "url">> {
  const { "token-file": tokenFile } = values;
  if (tokenFile !== undefined && values["google-default-credentials"]) {
    throw new UsageError("give either --token-file or --google-default-credentials");
  }
  if (tokenFile === "-") throw new UsageError("--token-file is read for each request, so it must be a file");
  const readToken = async (): Promise<string> => {
    const token = (await readTextFile(tokenFile as string)).trim();
    if (token) onAuthorization?.(`Bearer ${token}`);
    return token;
  };
  // A file that cannot be read is reported as that, and not as a failed call.
  if (tokenFile !== undefined && checksTokenFile) await readToken();
  return {
    gzip: values.gzip,
    metadata: {
      ...metadataOf(values.header, values),
      ...(values["user-agent"] && { "user-agent": values["user-agent"] }),
    },
    maxBytes: readInteger("--max-msg-sz", values["max-msg-sz"]),
    maxMetadataBytes: readInteger("--max-metadata-sz", values["max-metadata-sz"], 1),
    token: tokenFile === undefined ? undefined : readToken,
    allowPlaintextToken: values["allow-plaintext-token"],
  };
}

async function tlsOf(values: ConnectValues, isPlain: boolean): Promise<TlsOptions | undefined> {
  const { insecure, cacert, cert, key, servername = values.authority?.replace(/:\d+$/, "") } = values;
  if (isPlain && (insecure || cacert || cert || key || values.servername)) {
    throw new UsageError("the options for TLS do not go with plaintext");
  }
  if (isPlain) return undefined;
  const [ca, certPem, keyPem] = [await readIfGiven(cacert), await readIfGiven(cert), await readIfGiven(key)];
  return { insecure, servername, ca, cert: certPem, key: keyPem };
}

/** Parses the values of `-H`. Errors quote no value, as it may be a secret. */
export function metadataOf(headers: string[] = [], { "expand-headers": expand }: ConnectValues): Metadata {
  const metadata: Metadata = Object.create(null);
  for (const header of headers) {
    const match = /^\s*([^:\s]+)\s*:(.*)$/s.exec(header);
    if (!match) throw new UsageError("a header has the form 'name: value'");
    const name = match[1].toLowerCase();
    const value = (expand ? match[2].replace(/\$\{(\w+)\}/g, (_, variable) => environment(variable)) : match[2]).trim();
    metadata[name] ??= [];
    metadata[name].push(name.endsWith("-bin") ? binaryValue(name, value) : value);
  }
  return metadata;
}

function environment(variable: string): string {
  const value = process.env[variable];
  if (value === undefined) throw new UsageError(`a header needs the variable ${variable}, which is not set`);
  return value;
}

function binaryValue(name: string, value: string): Uint8Array {
  const bytes = attempt(() => fromBase64(value));
  if (!bytes) throw new UsageError(`the header ${name} takes base64`);
  return bytes;
}

export function millisecondsOf(name: string, seconds: string | undefined): number | undefined {
  if (seconds === undefined) return undefined;
  if (!/^(\d+\.?\d*|\.\d+)$/.test(seconds)) throw new UsageError(`${name} must be a number of seconds`);
  // As in grpcurl, 0 sets no limit of its own.
  return Math.ceil(Number(seconds) * 1000) || undefined;
}
