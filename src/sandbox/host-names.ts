// The server's rule for the names of hosts.
import { isWebhookUrl } from "../intents/webhook.ts";

const LABEL = /^(?!-)[\p{Ll}\p{Lo}\p{M}\d-]{1,63}(?<!-)$/u;
const LOOPBACK = /^(([a-z\d-]+\.)*localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/;

/** The server accepts no capitals, port or underscore. */
export function isHostName(host: string): boolean {
  return host.length <= 253 && host.split(".").every((label) => LABEL.test(label));
}

/** Unlike the server, the sandbox allows a port on loopback, where tests listen. */
export function isAllowedWebhookUrl(url: string): boolean {
  // The host is read as it was typed: `URL` would lower its case and drop a default port.
  const host = /\/\/(?:[^/?#]*@)?([^/?#]*)/.exec(url)?.[1] ?? "";
  return isWebhookUrl(url) && (LOOPBACK.test(host) || isHostName(host));
}
