import { type GrpcErrorCode, isStatusError } from "../grpc/error.ts";
import { BarewireError } from "../support/error.ts";

/**
 * A call, an option or an action of the sandbox's wallet that the server refuses. Its code is one of gRPC's names,
 * as an ERROR envelope carries it.
 */
export class ServerError extends BarewireError<GrpcErrorCode> {
  override readonly name = "ServerError";

  /** @internal A hook may throw the class that it got by `require` at a proxy that was loaded by `import`. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` may be a subclass
    return isStatusError(value, this, ServerError, "ServerError");
  }
}

export function invalidArgument(problem: string): ServerError {
  return new ServerError("invalid_argument", problem);
}

/** Refuses a call or an option that breaks a rule. */
export function rule(holds: unknown, message: string): asserts holds {
  if (!holds) throw invalidArgument(message);
}
