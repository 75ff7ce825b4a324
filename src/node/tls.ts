import { isIP } from "node:net";
import { type ConnectionOptions, checkServerIdentity, createSecureContext } from "node:tls";
import { invalidOption } from "../grpc/error.ts";

/** Certificates and keys are in PEM form. */
export interface TlsOptions {
  /** The authorities to trust, in place of the platform's. */
  ca?: string | Uint8Array;
  /** This client's certificate, which goes with `key`. */
  cert?: string | Uint8Array;
  key?: string | Uint8Array;
  /** The name that the server's certificate must have, in place of the URL's host. */
  servername?: string;
  /** Take any certificate. Whoever is in between can then read and change the calls. */
  insecure?: boolean;
}

export function tlsSettings({ ca, cert, key, servername, insecure = false }: TlsOptions): ConnectionOptions {
  if ((cert === undefined) !== (key === undefined)) throw invalidOption("a client certificate and its key go together");
  const files = { ca: pemOf("ca", ca), cert: pemOf("cert", cert), key: pemOf("key", key) };
  try {
    createSecureContext(files);
  } catch (error) {
    throw invalidOption(`the certificate and key cannot be used: ${(error as Error).message}`);
  }
  return {
    ...files,
    rejectUnauthorized: !insecure,
    // TLS has no place for an address as a server's name, but a certificate can still be checked against one.
    ...(servername &&
      (isIP(servername)
        ? { checkServerIdentity: (_, peer) => checkServerIdentity(servername, peer) }
        : { servername })),
  };
}

/** Node would pass over a CA that it cannot read, and then blame the server's certificate. */
export function pemOf(name: string, content: string | Uint8Array | undefined): string | undefined {
  const text = typeof content === "object" ? new TextDecoder().decode(content) : content;
  if (text === undefined || text.includes("-----BEGIN ")) return text;
  throw invalidOption(`${name} must be the content of a PEM file, with a "-----BEGIN" line`);
}
