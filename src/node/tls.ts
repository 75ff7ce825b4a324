import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import {
  type ConnectionOptions,
  checkServerIdentity,
  createSecureContext,
  type TlsOptions as NodeTlsOptions,
  type SecureContextOptions,
  type TLSSocket,
} from "node:tls";
import { findText } from "../bytes/find-text.ts";
import { decodeUtf8Leniently } from "../bytes/utf8.ts";
import { viewOf } from "../bytes/view.ts";
import { invalidOption } from "../grpc/error.ts";
import { ensure, invalidArgument } from "../grpc/server-error.ts";
import { checkOptions, type Refuse } from "../support/options.ts";
import type { Peer } from "../support/peer.ts";

/** The client's TLS settings. Certificates and keys are in PEM form. */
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

/** The server's TLS settings. The contents of PEM files. */
export interface ServerTlsOptions {
  cert: string | Uint8Array;
  key: string | Uint8Array;
  /** With this, a client must show a certificate that this authority signed. */
  clientCa?: string | Uint8Array;
}

export function tlsSettings({ ca, cert, key, servername, insecure = false }: TlsOptions): ConnectionOptions {
  if ((cert === undefined) !== (key === undefined)) throw invalidOption("a client certificate and its key go together");
  if (servername && typeof servername !== "string") throw invalidOption("servername must be a host's name");
  const files = pemFiles({ ca, cert, key }, "ca", invalidOption);
  return {
    ...files,
    rejectUnauthorized: !insecure,
    // SNI cannot hold an IP address, but a certificate can still be checked against one.
    ...(servername &&
      (isIP(servername)
        ? { checkServerIdentity: (_, peer) => checkServerIdentity(servername, peer) }
        : { servername })),
  };
}

export function serverTlsSettings(tls: ServerTlsOptions): NodeTlsOptions {
  checkOptions(tls, ["cert", "key", "clientCa"], invalidArgument);
  const { cert, key, clientCa } = tls;
  ensure(cert !== undefined && key !== undefined, "tls needs a cert and its key");
  const files = pemFiles({ ca: clientCa, cert, key }, "clientCa", invalidArgument);
  return { ...files, requestCert: clientCa !== undefined, rejectUnauthorized: true };
}

/** Returns the PEM files as text, after checking that Node can use them. `caName` is the option's name for errors. */
function pemFiles({ ca, cert, key }: TlsOptions, caName: string, refuse: Refuse): SecureContextOptions {
  const files = { ca: pemOf(caName, ca, refuse), cert: pemOf("cert", cert, refuse), key: pemOf("key", key, refuse) };
  try {
    createSecureContext(files);
  } catch (error) {
    throw refuse(`the certificate and key cannot be used: ${(error as Error).message}`);
  }
  return files;
}

/** Node would ignore a CA that it cannot read, and then blame the other side's certificate. */
function pemOf(name: string, content: unknown, refuse: Refuse): string | undefined {
  const bytes = viewOf(content);
  const text = bytes ? (findText(bytes) ?? decodeUtf8Leniently(bytes)) : content;
  if (text === undefined || (typeof text === "string" && text.includes("-----BEGIN "))) return text;
  throw refuse(`${name} must be the content of a PEM file, with a "-----BEGIN" line`);
}

/** The client's identity, if TLS has verified its certificate. */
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
