// Converts the address forms of gRPC's naming.md to a URL and, for "unix:", a socket path.
import { isIPv4, isIPv6 } from "node:net";
import { invalidOption } from "../grpc/error.ts";
import { urlText } from "../support/options.ts";

export interface Address {
  /** For a Unix socket its host is "localhost", which is also the authority that other clients send. */
  url: string;
  socketPath?: string;
}

const OTHER_SCHEMES = ["unix-abstract", "vsock", "xds", "google-c2p", "passthrough"];

/**
 * `scheme` is for the forms that have none of their own. Without it, a host is reached by TLS, and a Unix socket in
 * plaintext. Any other text is passed on, for `checkTransportOptions` to check.
 */
export function resolveAddress(address: string | URL, scheme?: "http" | "https"): Address {
  const text = urlText(address);
  const [, prefix = "", rest = ""] = /^([\w-]+):(.*)$/s.exec(text) ?? [];
  const kind = prefix.toLowerCase();
  const at = (host: string): Address => ({ url: `${scheme ?? "https"}://${host}` });
  // "dns:50051" is a port of the host "dns".
  if (/^\d+$/.test(rest)) return at(text);
  if (kind === "unix") return { url: `${scheme ?? "http"}://localhost`, socketPath: socketPathOf(rest) };
  if (kind === "dns") return at(withPort(dnsHostOf(rest)));
  if (kind === "ipv4" || kind === "ipv6") return at(withPort(ipHostOf(kind, rest)));
  if (OTHER_SCHEMES.includes(kind)) {
    throw invalidOption(
      `${kind}: addresses are not supported; use host:port, or a dns:, ipv4:, ipv6: or unix: address`,
    );
  }
  return text.includes("://") ? { url: text } : at(text);
}

function socketPathOf(rest: string): string {
  if (/^\/\/[^/]/.test(rest)) {
    throw invalidOption("unix:// takes an absolute path, as in unix:///run/a.sock; a relative one is unix:a.sock");
  }
  const path = rest.replace(/^\/\//, "");
  if (!path) throw invalidOption("unix: needs the path of a socket");
  try {
    return decodeURIComponent(path);
  } catch {
    throw invalidOption('a unix: address is a URI, so a "%" in its path is written "%25"');
  }
}

function dnsHostOf(rest: string): string {
  if (/^\/\/[^/]/.test(rest)) {
    throw invalidOption("dns://SERVER/ names a DNS server, which is not supported; use dns:///host:port");
  }
  const host = rest.replace(/^(\/\/)?\//, "");
  if (!host || host.includes("/")) throw invalidOption("a dns: address has the form dns:///host:port");
  return host;
}

function ipHostOf(kind: "ipv4" | "ipv6", rest: string): string {
  if (rest.includes(",")) throw invalidOption(`${kind}: takes one address here, as there is no load balancing`);
  const host = isIPv6(rest) ? `[${rest}]` : rest;
  const ip = host.replace(/:\d+$/, "");
  if (kind === "ipv4" ? isIPv4(ip) : isIPv6(ip.slice(1, -1))) return host;
  throw invalidOption(`an ${kind}: address has the form ${kind === "ipv4" ? "ipv4:127.0.0.1:443" : "ipv6:[::1]:443"}`);
}

/** In these forms the port is 443 by default, also in plaintext. */
function withPort(host: string): string {
  return /:\d+$/.test(host) ? host : `${host}:443`;
}
