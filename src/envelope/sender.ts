import { collect } from "../bytes/stream.ts";
import type { ByteInput, Bytes } from "../bytes/view.ts";
import { attempt } from "../support/attempt.ts";
import { withDeadline } from "../support/deadline.ts";
import { checkFunction, checkOptions, checkPositive, checkSignal, urlText } from "../support/options.ts";
import { MAX_MESSAGE_BYTES } from "../wire/limits.ts";
import { noEnvelope, openEnvelope, RequestEnvelope } from "./envelopes.ts";
import { DEADLINE_ERRORS, EnvelopeError, invalidOption, tooLarge } from "./error.ts";

/** Code's hosted HTTP proxy. It is never a default, and it may no longer serve payments and logins. */
export const MAINNET_URL = "https://cash.getcode.com/v1/api";

export const DEFAULT_TIMEOUT_MS = 30_000;

/** Options for `createSender`. */
export interface SenderOptions {
  url: string | URL;
  /** Used in place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  headers?: HeadersInit;
  /** The timeout for one call in milliseconds, up to the last byte of the reply. 30,000 by default. */
  timeoutMs?: number;
  /** The largest reply, in bytes. 16 MiB by default. */
  maxBytes?: number;
}

export const SENDER_KEYS = ["url", "fetch", "headers", "timeoutMs", "maxBytes"];

/** One call for a `Sender` to make: a service, a method and an encoded request. */
export interface Call {
  service: string;
  method: string;
  body: ByteInput;
  /** If undefined, the envelope has no version field. An empty string is written as an empty field. */
  version?: string;
}

/** Options for one call to the Code API. */
export interface CallOptions {
  signal?: AbortSignal;
}

/** Sends calls in envelopes, and returns the bodies of their replies. */
export interface Sender {
  /** Sends one call, and resolves to the body of the OK reply. Any other outcome rejects with an `EnvelopeError`. */
  send(call: Call, options?: CallOptions): Promise<Uint8Array>;
}

/**
 * Creates a sender that wraps each call in an envelope and POSTs it with `fetch`. It never retries.
 * @example await createSender({ url }).send({ service: "MicroPayment", method: "getStatus", body })
 */
export function createSender(options: SenderOptions): Sender {
  checkOptions(options, SENDER_KEYS, invalidOption);
  const url = checkUrl("url", options?.url, "http");
  const { timeoutMs, maxBytes } = limitsOf(options);
  checkFunction("fetch", options.fetch, invalidOption);
  // The platform's error quotes the value, which may be a secret.
  const headers = attempt(() => new Headers(options.headers));
  if (!headers) throw invalidOption("headers must be names and values that HTTP allows");
  headers.set("content-type", "application/octet-stream");

  async function post(body: Bytes, signal: AbortSignal): Promise<[Response, Bytes | undefined]> {
    // Workers throw if fetch is called as a method of another object.
    const send = options.fetch ?? fetch;
    try {
      const response = await send(url, {
        method: "POST",
        // The caller's `fetch` may add one user's credentials, which must not reach the next call.
        headers: new Headers(headers),
        body,
        signal,
        // A followed redirect may turn the POST into a GET, whose empty reply would read as OK.
        redirect: "manual",
      });
      return [response, await collect(response.body, maxBytes)];
    } catch (cause) {
      throw new EnvelopeError("network", `the connection to ${new URL(url).host} failed: ${innermost(cause)}`, {
        cause,
      });
    }
  }

  return {
    async send(call, callOptions) {
      const signal = signalOf(callOptions);
      if (typeof call !== "object" || call === null) throw invalidOption("expected a call: { service, method, body }");
      checkOptions(call, ["service", "method", "body", "version"], invalidOption);
      const { service, method, body, version } = call;
      const envelope = RequestEnvelope.encode({ version, service, method, body });
      const [response, bytes] = await withDeadline(timeoutMs, signal, DEADLINE_ERRORS, (deadline) =>
        post(envelope, deadline),
      );
      return readReply(response, bytes, maxBytes);
    },
  };
}

/** The checked limits of a sender or a client, with their defaults. */
export function limitsOf(options: Omit<SenderOptions, "url">): { timeoutMs: number; maxBytes: number } {
  return {
    timeoutMs: checkPositive("timeoutMs", options.timeoutMs ?? DEFAULT_TIMEOUT_MS, invalidOption),
    maxBytes: checkPositive("maxBytes", options.maxBytes ?? MAX_MESSAGE_BYTES, invalidOption),
  };
}

/** Checks the options of one call, and gives their signal. */
export function signalOf(options: CallOptions | undefined): AbortSignal | undefined {
  checkOptions(options, ["signal"], invalidOption);
  return checkSignal(options?.signal, invalidOption);
}

/** Checks an option that names a server. The error leaves the URL out, as it may hold a token. */
export function checkUrl(option: string, url: string | URL, scheme: "http" | "ws"): string {
  const parsed = URL.canParse(urlText(url)) ? new URL(urlText(url)) : undefined;
  if (parsed?.protocol !== `${scheme}:` && parsed?.protocol !== `${scheme}s:`) {
    throw invalidOption(`${option} must be a URL that starts with ${scheme}:// or ${scheme}s://`);
  }
  if (parsed.username || parsed.password) {
    throw invalidOption(`${option} must not hold a user name or password`);
  }
  return parsed.href;
}

function readReply({ status, headers }: Response, bytes: Bytes | undefined, maxBytes: number): Uint8Array {
  const details = { httpStatus: status, retryAfterMs: readRetryAfter(headers.get("retry-after")) };
  try {
    if (!bytes) throw tooLarge("the reply", maxBytes, details);
    const body = openEnvelope(bytes, details);
    if (body.length === 0 && /html|json|xml/i.test(headers.get("content-type") ?? "")) {
      throw noEnvelope("it is an empty page", details);
    }
    if (status === 200) return body;
  } catch (error) {
    if (status === 200 || (error instanceof EnvelopeError && error.code === "remote")) throw error;
  }
  const hint = status >= 300 && status < 400 ? "; redirects are not followed" : "";
  throw new EnvelopeError("http", `the server answered with HTTP ${status}${hint}`, details);
}

/** The header holds either seconds or a date. */
function readRetryAfter(header: string | null): number | undefined {
  if (!header) return undefined;
  const wait = /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** Node's fetch says only "fetch failed", and keeps the reason in `cause`. */
function innermost(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}
