import { type ServeOptions, serve } from "../../node/serve.ts";
import { readInteger } from "../core/args.ts";
import { UsageError, type Values } from "../core/command.ts";

export const LISTEN_OPTIONS = {
  port: { value: "N", help: "The port to listen on (default: any free port)" },
  host: { value: "HOST", help: "The address to listen on (default: 127.0.0.1)" },
  "request-timeout": { value: "MS", help: "The timeout for a stalled request, in milliseconds (default: 30000)" },
} as const;

/** Starts a server that runs until SIGINT or SIGTERM, and returns its URL. */
export async function listen(
  handler: Parameters<typeof serve>[0],
  { host, port, "request-timeout": timeout }: Values<typeof LISTEN_OPTIONS>,
  tls?: ServeOptions["tls"],
): Promise<string> {
  if (host === "") throw new UsageError("--host must not be empty");
  const { url, close } = await serve(handler, {
    host,
    port: readInteger("--port", port, 0, 65_535),
    tls,
    requestTimeoutMs: readInteger("--request-timeout", timeout, 1),
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
  return url;
}
