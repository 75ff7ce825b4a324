import type { IncomingMessage } from "node:http";
import type { TLSSocket } from "node:tls";
import type { Peer } from "../handler/peer.ts";

/** Who is on the other end, if TLS has verified a certificate of theirs. */
export function peerOf({ socket }: IncomingMessage): Peer | undefined {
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
