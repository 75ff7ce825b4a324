import type { Codec } from "../../../src/codec/types.ts";
import { RequestEnvelope } from "../../../src/envelope/envelopes.ts";
import { verify } from "../../../src/intents/ed25519.ts";
import { Message } from "../../../src/messages/message.ts";
import { SendMessageRequest } from "../../../src/messages/messaging.ts";
import { requestTypeOf } from "../../../src/messages/request-type.ts";

/** Verifies the signature over the re-encoded message, as Code's server does. Undefined if nothing is signed. */
export async function checkSignature(bytes: Uint8Array, type: Codec | undefined): Promise<boolean | undefined> {
  if (type === RequestEnvelope) {
    const envelope = RequestEnvelope.decode(bytes);
    return checkSignature(envelope.body, requestTypeOf(envelope));
  }
  if (type !== SendMessageRequest) return undefined;
  const { message, rendezvousKey, signature } = SendMessageRequest.decode(bytes);
  if (!message || !rendezvousKey || !signature) return false;
  return verify(rendezvousKey.value, Message.encode(message), signature.value);
}
