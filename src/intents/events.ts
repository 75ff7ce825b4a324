import { toBase64 } from "../bytes/base64.ts";
import { abortError } from "../envelope/error.ts";
import { isInterruption, MAX_FAILURES } from "./feed.ts";
import type { Batch, ReceivedMessage } from "./message-stream.ts";

/** How an intent ended. */
export type Outcome = "submitted" | "rejected";

/** Yields each message once, and skips the intent's own request. The server repeats every unacknowledged message. */
export async function* newMessages(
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
 * Waits for the first outcome. It also asks for the status, as another reader may have acknowledged the message about
 * the payment. A payment takes precedence over a rejection, because a payer can decline, scan again and pay.
 */
export async function firstOutcome(
  batches: AsyncIterable<Batch>,
  isSubmitted: () => Promise<boolean>,
): Promise<Outcome> {
  let rejected = false;
  let failures = 0;
  for await (const batch of batches) {
    if (batch.some((message) => isKind(message, "intentSubmitted"))) return "submitted";
    rejected ||= batch.some((message) => isKind(message, "clientRejectedPayment", "clientRejectedLogin"));
    try {
      if (await isSubmitted()) return "submitted";
      if (rejected) break;
    } catch (error) {
      if (!isInterruption(error)) throw error;
      // After a rejection the wait is for the status alone, so a healthy feed must not keep it going.
      if (rejected && ++failures === MAX_FAILURES) throw error;
    }
  }
  // A feed never ends by itself.
  return "rejected";
}

function isKind({ kind }: ReceivedMessage, ...cases: NonNullable<ReceivedMessage["kind"]>["case"][]): boolean {
  return kind !== undefined && cases.includes(kind.case);
}
