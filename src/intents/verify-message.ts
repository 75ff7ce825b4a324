import { type Bytes, equalBytes, viewOf } from "../bytes/view.ts";
import type { Infer } from "../codec/infer.ts";
import { Message, RequestToLogin, RequestToReceiveBill } from "../messages/message.ts";
import { describe } from "../support/describe.ts";
import { WireError } from "../wire/error.ts";
import { type Address, readAddress } from "./address.ts";
import { verify } from "./ed25519.ts";
import { invalidInput } from "./error.ts";

type Wrapped = { value: Uint8Array } | undefined;

/**
 * Checks that a received message was signed by the intent's rendezvous key. If the message asks for a login, its
 * verifier must have signed it too. Resolves to false for the server's own messages, such as IntentSubmitted, which
 * have no such signature.
 * @example for await (const message of code.messages(intent)) await verifyMessage(message, intent.id);
 */
export async function verifyMessage(message: Infer<typeof Message>, intentId: Address): Promise<boolean> {
  const key = readAddress("intent id", intentId);
  if (typeof message !== "object" || message === null) {
    throw invalidInput(`expected a message, found ${describe(message)}`);
  }
  const { id: _, sendMessageRequestSignature: signature, ...sent } = message;
  try {
    if (!(await isSigned(Message, { value: key }, sent, signature))) return false;
    const login = loginOf(message);
    if (!login) return true;
    return equalBytes(login.rendezvousKey?.value ?? new Uint8Array(), key) && (await isSignedByVerifier(message));
  } catch (error) {
    // A key or signature of the wrong length inside the message.
    if (error instanceof WireError) return false;
    throw error;
  }
}

/** The login fields of a request for a login, or for a payment with one. */
export function loginOf({ kind }: Infer<typeof Message>): Infer<typeof RequestToLogin> | undefined {
  if (kind?.case === "requestToLogin") return kind.value;
  if (kind?.case !== "requestToReceiveBill") return undefined;
  const { domain, verifier, signature, rendezvousKey } = kind.value;
  return domain || verifier || signature || rendezvousKey ? kind.value : undefined;
}

export async function isSignedByVerifier(message: Infer<typeof Message>): Promise<boolean> {
  const { signature, ...request } = loginOf(message) ?? {};
  const codec = message.kind?.case === "requestToLogin" ? RequestToLogin : RequestToReceiveBill;
  return isSigned<Infer<typeof RequestToLogin>>(codec, request.verifier, request, signature);
}

/** A signature covers the value encoded again, not the bytes that it came in. That is how the server checks it. */
export async function isSigned<Init>(
  codec: { encode(value: Init): Bytes },
  key: Wrapped,
  value: NoInfer<Init>,
  signature: Wrapped,
): Promise<boolean> {
  const [keyBytes, signatureBytes] = [viewOf(key?.value), viewOf(signature?.value)];
  if (!keyBytes || !signatureBytes) return false;
  return verify(keyBytes, codec.encode(value), signatureBytes);
}
