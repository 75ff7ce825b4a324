// The flags that say how to reach a gRPC server.
import type { Values } from "../core/command.ts";

export const CONNECT_OPTIONS = {
  plaintext: { help: "Connect without TLS" },
  unix: { help: "Treat the address as a Unix socket's path; the same as unix:PATH" },
  web: { help: "Use gRPC-Web" },
  "web-text": { help: "Use gRPC-Web in base64" },
  insecure: { help: "Skip verification of the server's certificate" },
  cacert: { value: "FILE", help: "The certificate authorities to trust" },
  cert: { value: "FILE", help: "A client certificate" },
  key: { value: "FILE", help: "The client certificate's private key" },
  authority: { value: "NAME", help: "The :authority header, and the name expected in the server's certificate" },
  servername: { value: "NAME", help: "The name expected in the server's certificate" },
  header: {
    value: "'NAME: VALUE'",
    short: "H",
    multiple: true,
    help: "Metadata to send, in base64 if NAME ends in -bin; repeatable",
  },
  "expand-headers": { help: `Replace \${NAME} in metadata with that environment variable` },
  "token-file": { value: "FILE", help: "Send the bearer token in FILE, which is read again for each request" },
  "google-default-credentials": { help: "Send Google's default credentials; needs google-auth-library installed" },
  "allow-plaintext-token": { help: "Allow a token or credentials in plaintext to another machine" },
  "connect-timeout": { value: "SECONDS", help: "The total time allowed for connecting (default: 20)" },
  "keepalive-time": {
    value: "SECONDS",
    help: "Ping after this much silence, and wait as long for the answer (default: no pings)",
  },
  "max-msg-sz": { value: "N", help: "The largest reply, in bytes (default: 16 MiB)" },
  "max-metadata-sz": { value: "N", help: "The most metadata to send, in bytes (default: 64 KiB)" },
  "user-agent": { value: "TEXT", help: "The user-agent header" },
  gzip: { help: "Compress the requests with gzip" },
} as const;

export type ConnectValues = Values<typeof CONNECT_OPTIONS>;
