import type { Codec, Enumeration } from "../codec/types.ts";
import { decodeReply } from "../envelope/envelopes.ts";
import { invalidOption } from "../envelope/error.ts";
import { type CallOptions, createSender, limitsOf, type Sender, type SenderOptions } from "../envelope/sender.ts";
import type { Method } from "../messages/method.ts";
import { sleep } from "../support/deadline.ts";
import { checkPositive } from "../support/options.ts";
import { IntentError } from "./error.ts";
import { grpcSender } from "./grpc-sender.ts";
import type { ClientOptions } from "./options.ts";
import { backoffMs, isTransient, mayHaveArrived } from "./retry.ts";

export interface RetryOptions extends CallOptions {
  retries?: number;
  /** Called before a retry, if the server may have acted on the attempt that failed. */
  onUncertain?(): void;
}

export interface Caller {
  readonly retryDelayMs: number;
  call<Reply>(
    method: Method<unknown, Pick<Codec<Reply>, "decode">>,
    body: Uint8Array,
    retryOptions?: RetryOptions,
  ): Promise<Reply>;
}

/** Makes typed calls, and retries them after a transient failure. */
export function createCaller(options: ClientOptions): Caller {
  const sender = senderOf(options);
  const { retries: defaultRetries = 3 } = options;
  const retryDelayMs = checkPositive("retryDelayMs", options.retryDelayMs ?? 200, invalidOption);
  if (!Number.isInteger(defaultRetries) || defaultRetries < 0) {
    throw invalidOption("retries must be an integer of 0 or more");
  }
  return {
    retryDelayMs,
    async call({ service, method, response }, body, { signal, retries = defaultRetries, onUncertain } = {}) {
      for (let failures = 1; ; failures++) {
        try {
          return decodeReply(response, await sender.send({ service, method, body }, { signal }));
        } catch (error) {
          if (failures > retries || !isTransient(error)) throw error;
          if (mayHaveArrived(error)) onUncertain?.();
          await sleep(backoffMs(retryDelayMs, failures, error), signal);
        }
      }
    },
  };
}

function senderOf(options: ClientOptions): Sender {
  if (!options?.transport) return createSender(options as SenderOptions);
  const { transport } = options;
  const hasUrlOption = ["url", "fetch", "headers", "socketUrl"].some((key) => options[key as "url"]);
  if (typeof transport !== "object" || typeof transport.call !== "function" || hasUrlOption) {
    throw invalidOption("transport must be a gRPC transport, and takes the place of url, fetch, headers and socketUrl");
  }
  return grpcSender(transport, limitsOf(options).timeoutMs, options.maxBytes);
}

/** Throws for every result but OK, including one that has no name yet. */
export function expectOk(action: string, results: Enumeration, result: number): void {
  if (result === results.values.OK) return;
  const name = Object.keys(results.values).find((key) => results.values[key] === result) ?? String(result);
  throw new IntentError("refused", `the server did not ${action}: ${name}`, name);
}
