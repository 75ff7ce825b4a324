/** gRPC's names, as an ERROR envelope carries them. */
export type ServerErrorCode =
  "invalid_argument" | "unauthenticated" | "unimplemented" | "not_found" | "failed_precondition" | "resource_exhausted";

/** A call, or an action of the sandbox's wallet, that the server refuses. */
export class ServerError extends Error {
  override readonly name = "ServerError";

  constructor(
    readonly code: ServerErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Refuses a call that breaks a rule. */
export function rule(holds: unknown, message: string): asserts holds {
  if (!holds) throw new ServerError("invalid_argument", message);
}
