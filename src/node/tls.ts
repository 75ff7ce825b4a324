import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { type ConnectionOptions, checkServerIdentity, createSecureContext, type TLSSocket } from "node:tls";
import { invalidOption } from "../grpc/error.ts";
import type { Peer } from "../handler/peer.ts";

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

/** Who is on the other end, if TLS has verified a certificate of theirs. */
export function verifiedPeer({ socket }: IncomingMessage): Peer | undefined {
  if (!(socket as TLSSocket).authorized) return undefined;
  const { subject, subjectaltname = "", fingerprint256 } = (socket as TLSSocket).getPeerCertificate();
  if (!fingerprint256) return undefined;
  // Node writes a name that holds a comma as a JSON string, so that it cannot pass for two.
  const names = [...subjectaltname.matchAll(/([^:,\s][^:,]*):("(?:[^"\\]|\\.)*"|[^,]*)/g)];
  return {
    commonName: typeof subject?.CN === "string" ? subject.CN : undefined,
    altNames: names.map(([, kind, name]) => `${kind}:${name[0] === '"' ? JSON.parse(name) : name}`),
    fingerprint: fingerprint256,
  };
}
