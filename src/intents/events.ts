import { toBase64 } from "../bytes/base64.ts";
import { abortError } from "../envelope/error.ts";
import { isInterruption } from "./feed.ts";
import type { Batch, ReceivedMessage } from "./message-stream.ts";

/** How an intent ended. */
export type Outcome = "submitted" | "rejected";

/** The news in a feed. The server repeats all that is unacknowledged, the intent's own request included. */
export async function* eachOnce(
  batches: AsyncIterable<Batch>,
  signal: AbortSignal | undefined,
): AsyncGenerator<ReceivedMessage, void, undefined> {
  const seen = new Set<string>();
  for await (const batch of batches) {
    for (const message of batch) {
      if (signal?.aborted) throw abortError(signal);
      if (isKind(message, "requestToReceiveBill", "requestToLogin")) continue;
      const identity = identify(message);
      if (seen.has(identity)) continue;
      seen.add(identity);
      yield message;
    }
  }
}

/** A message that its sender had to send twice is stored under two ids, with the same content and signature. */
function identify({ id, sendMessageRequestSignature: signature, kind }: ReceivedMessage): string {
  if (id && !signature) return toBase64(id.value);
  return `${signature && toBase64(signature.value)} ${kind ? kind.case : id && toBase64(id.value)}`;
}

/**
 * The first outcome in a feed. The status is asked too, as another reader may have acknowledged the message that
 * tells of the payment. A payment outranks a rejection: a payer can decline, scan again and pay.
 */
export async function firstOutcome(
  batches: AsyncIterable<Batch>,
  isSubmitted: () => Promise<boolean>,
): Promise<Outcome> {
  let rejected = false;
  for await (const batch of batches) {
    if (batch.some((message) => isKind(message, "intentSubmitted"))) return "submitted";
    rejected ||= batch.some((message) => isKind(message, "clientRejectedPayment", "clientRejectedLogin"));
    try {
      if (await isSubmitted()) return "submitted";
      if (rejected) break;
    } catch (error) {
      if (!isInterruption(error)) throw error;
    }
  }
  // A feed never ends by itself.
  return "rejected";
}

function isKind({ kind }: ReceivedMessage, ...cases: NonNullable<ReceivedMessage["kind"]>["case"][]): boolean {
  return kind !== undefined && cases.includes(kind.case);
}
