// The words and exit codes for a failure.
import { type Advice, GrpcError, NO_TLS, ONLY_TLS, PLAINTEXT_TOKEN } from "../../grpc/error.ts";
import { camelCase } from "../../support/camel-case.ts";
import { messageOf } from "../core/error-message.ts";

/** Every command that calls a gRPC server has these. */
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

/** As Go spells it, such as "NotFound". */
export function statusNameOf({ code }: GrpcError): string {
  return camelCase(`_${code}`);
}

/** 64 more than the status, as in grpcurl. */
export function exitCodeOf({ status }: GrpcError): number {
  return 64 + status;
}

/** Whether an error that is not the call's own status says that the server has no reflection. */
export function lacksReflection(error: unknown): boolean {
  return error instanceof GrpcError && error.code === "unimplemented" && error.source === "server";
}
