import { BarewireError } from "../support/error.ts";
import type { GrpcErrorCode } from "./error.ts";

/**
 * Thrown when the proxy, the sandbox or `serve` refuses a call, an option or a payer's action. `code` is the name of a
 * gRPC status, as in an ERROR envelope.
 */
export class ServerError extends BarewireError<GrpcErrorCode> {
  /** @internal */
  static override get barewireName(): string {
    return "ServerError";
  }

  override readonly name = "ServerError";
}

export function invalidArgument(problem: string): ServerError {
  return new ServerError("invalid_argument", problem);
}

/** Throws `invalid_argument` with this message unless the condition holds. */
export function ensure(holds: unknown, message: string): asserts holds {
  if (!holds) throw invalidArgument(message);
}
