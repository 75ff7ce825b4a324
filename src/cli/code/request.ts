import { toHex } from "../../bytes/hex.ts";
import { RequestEnvelope } from "../../envelope/envelopes.ts";
import type { Call, SenderOptions } from "../../envelope/sender.ts";
import { readInteger } from "../core/args.ts";
import { UsageError, type Values } from "../core/command.ts";
import { OUTPUT_OPTIONS, printBytes } from "../io/output.ts";
import { JSON_OPTIONS, report } from "./report.ts";

export const REQUEST_OPTIONS = {
  url: { value: "URL", help: "The server's URL; required except with --dry-run" },
  timeout: { value: "MS", help: "The timeout for one call, in milliseconds (default: 30000)" },
  "dry-run": { help: "Print the request envelope instead of sending it" },
  ...JSON_OPTIONS,
  ...OUTPUT_OPTIONS,
} as const;

export type RequestValues = Values<typeof REQUEST_OPTIONS>;

/** Returns the server's URL and the timeout, or undefined for a dry run. */
export function serverOf({ url, timeout, json, out, "dry-run": dryRun }: RequestValues): SenderOptions | undefined {
  if (json && out) throw new UsageError("choose one of --json and --out");
  const timeoutMs = readInteger("--timeout", timeout);
  if (dryRun) return undefined;
  if (url === undefined) throw new UsageError('--url is required; "barewire code sandbox" gives one to try');
  return { url, timeoutMs };
}

export function envelopeOf({ service, method }: Pick<Call, "service" | "method">, body: Uint8Array): Uint8Array {
  return RequestEnvelope.encode({ service, method, body });
}

/** Prints the envelope for a dry run. Without `--json`, the output is valid input for `code send`. */
export function printRequest(envelope: Uint8Array, { json, out }: RequestValues, details?: object): Promise<void> {
  return json ? report({ ...details, request: toHex(envelope) }, true) : printBytes(envelope, out);
}
