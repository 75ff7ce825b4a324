// Errors as grpcurl reports them.

import { camelCase } from "../../formats/names.ts";
import { GrpcError, NO_TLS, ONLY_TLS } from "../../grpc/error.ts";
import { note } from "../print.ts";

const FAILED_CALL = 64;

/** The library's advice, with flags in place of its options. */
function inFlags(error: unknown): unknown {
  if (!(error instanceof GrpcError)) return error;
  return new Error(
    error.message
      .replace(NO_TLS, NO_TLS.replace("http://", "--plaintext"))
      .replace(ONLY_TLS, ONLY_TLS.replace("https://", "without --plaintext"))
      .replace("does not offer reflection", "$&; name its schema with --proto or --protoset")
      .replace("(connectTimeoutMs)", "(--connect-timeout)")
      .replace("(timeoutMs)", "(--max-time)")
      .replace("(maxBytes)", "(--max-msg-sz)"),
  );
}

/** A call that ended with a status exits with 64 more than its number. All else is thrown on, and exits with 1. */
export function reportFailedCall(error: unknown, wasAnswered: boolean): void {
  if (!(error instanceof GrpcError)) throw error;
  const isLocal = error.source === "client" && !/deadline|exhausted/.test(error.code);
  if (isLocal || (error.source === "connection" && !wasAnswered)) throw error;
  process.exitCode = FAILED_CALL + error.status;
  const reason =
    error.source === "server" ? error.reason : (inFlags(error) as Error).message.slice(error.code.length + 2);
  for (const line of ["ERROR:", `  Code: ${camelCase(`_${error.code}`)}`, `  Message: ${reason}`]) note(line);
  for (const { typeUrl, text } of error.details) {
    note(`  Detail: ${typeUrl}`);
    for (const line of text.split("\n").slice(0, -1)) note(`    ${line}`);
  }
}

/** Runs a command that talks to a server. */
export function withAdvice<Args extends unknown[]>(
  run: (...args: Args) => Promise<void>,
): (...args: Args) => Promise<void> {
  return (...args) => run(...args).catch((error) => Promise.reject(inFlags(error)));
}
