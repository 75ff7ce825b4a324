// Errors as grpcurl reports them.

import { type Advice, GrpcError, NO_TLS, ONLY_TLS, PLAINTEXT_TOKEN } from "../../grpc/error.ts";
import { camelCase } from "../../support/camel-case.ts";
import { messageOf } from "../limits.ts";
import { note } from "../print.ts";

const FAILED_CALL = 64;

/** Every command that calls a gRPC server has these. */
const LIMIT_FLAGS = { maxBytes: "max-msg-sz", timeoutMs: "max-time", connectTimeoutMs: "connect-timeout" };
const ADVICE: Record<Advice, string> = {
  [NO_TLS]: "the server does not seem to speak TLS: try --plaintext",
  [ONLY_TLS]: "the server may want TLS: try without --plaintext",
  [PLAINTEXT_TOKEN]: "use TLS, or set --allow-plaintext-token",
};

/** The error's reason, with flags in place of the library's options. */
export function reasonOf(error: GrpcError): string {
  const message = error.advice ? `${error.problem}; ${ADVICE[error.advice]}` : messageOf(error, LIMIT_FLAGS);
  return message.slice(`${error.code}: `.length);
}

/** A call that ended with a status exits with 64 more than its number. All else is thrown on, and exits with 1. */
export function reportFailedCall(error: unknown, wasAnswered: boolean): void {
  if (!(error instanceof GrpcError)) throw error;
  const isLocal = error.source === "client" && !/deadline|exhausted/.test(error.code);
  if (isLocal || (error.source === "connection" && !wasAnswered)) throw error;
  process.exitCode = FAILED_CALL + error.status;
  const reason = error.source === "server" ? error.reason : reasonOf(error);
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
  return (...args) =>
    run(...args).catch((error) => {
      if (!(error instanceof GrpcError)) throw error;
      // The status of the call itself has been reported, so one that gets here is reflection's.
      const needsSchema = error.code === "unimplemented" && error.source === "server";
      const reason = reasonOf(error) + (needsSchema ? "; name its schema with --proto or --protoset" : "");
      throw new Error(reason ? `${error.code}: ${reason}` : error.code);
    });
}
