// The messages and exit codes that the gRPC commands give for a `GrpcError`.
import { type Advice, GrpcError, NO_TLS, ONLY_TLS, PLAINTEXT_TOKEN } from "../../grpc/error.ts";
import { camelCase } from "../../support/camel-case.ts";
import { messageOf } from "../core/error-message.ts";

/** The flag for each of the library's limits. Every command that calls a gRPC server has these flags. */
const LIMIT_FLAGS = {
  maxBytes: "max-msg-sz",
  maxMetadataBytes: "max-metadata-sz",
  timeoutMs: "max-time",
  connectTimeoutMs: "connect-timeout",
};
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

/** The message of a call's status. `timedOut` is another tool's wording for a deadline that the client enforced. */
export function statusMessageOf(error: GrpcError, timedOut?: string): string {
  if (timedOut && error.source === "client" && error.code === "deadline_exceeded") return timedOut;
  return error.source === "server" ? error.reason : reasonOf(error);
}

/** The status's name as Go spells it, such as "NotFound". */
export function statusNameOf({ code }: GrpcError): string {
  return camelCase(`_${code}`);
}

/** As in grpcurl, the exit code is 64 plus the status. */
export function exitCodeOf({ status }: GrpcError): number {
  return 64 + status;
}

/** Whether an error that is not the call's own status says that the server has no reflection. */
export function lacksReflection(error: unknown): boolean {
  return error instanceof GrpcError && error.code === "unimplemented" && error.source === "server";
}
