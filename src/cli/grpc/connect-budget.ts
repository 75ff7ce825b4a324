// `--connect-timeout` is the total for a command, which makes several calls and reconnects after each failure.
import { GrpcError } from "../../grpc/error.ts";
import type { Transport } from "../../grpc/transport.ts";

/** Until the server has answered once, each new attempt to connect gets only the time that the failed ones have left. */
export function withConnectBudget(totalMs: number, open: (connectTimeoutMs: number) => Transport): Transport {
  let transport = open(totalMs);
  let leftMs = totalMs;
  let wasAnswered = false;
  let failure: GrpcError | undefined;
  return {
    duplex: transport.duplex,
    close: () => transport.close(),
    async *call(path, requests, options) {
      if (leftMs <= 0) throw failure;
      const startedAt = performance.now();
      try {
        yield* transport.call(path, requests, {
          ...options,
          onHeaders(headers) {
            wasAnswered = true;
            options?.onHeaders?.(headers);
          },
        });
      } catch (error) {
        if (!(error instanceof GrpcError) || error.source !== "connection") throw error;
        const hasTimedOut = error.limit?.option === "connectTimeoutMs";
        if (wasAnswered && !hasTimedOut) throw error;
        // An earlier failure, such as a refused connection, is more informative than the final timeout.
        failure = hasTimedOut ? (failure ?? error) : error;
        leftMs = hasTimedOut ? 0 : leftMs - Math.ceil(performance.now() - startedAt);
        transport.close();
        if (leftMs > 0) transport = open(leftMs);
        throw failure;
      }
    },
  };
}
