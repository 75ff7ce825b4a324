import type { GrpcErrorCode } from "../grpc/error.ts";

/** A call, or an action of the sandbox's wallet, that the server refuses. */
export class ServerError extends Error {
  override readonly name = "ServerError";

  constructor(
    /** One of gRPC's names, as an ERROR envelope carries it. */
    readonly code: GrpcErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Refuses a call that breaks a rule. */
export function rule(holds: unknown, message: string): asserts holds {
  if (!holds) throw new ServerError("invalid_argument", message);
}
