import { viewOf } from "../bytes/view.ts";
import { type Field, field } from "../codec/declare.ts";
import { message } from "../codec/message.ts";
import { WireError } from "../wire/error.ts";

/** Declares the only field of a key, id or signature. Encoding refuses a wrong length, before anything is sent. */
function sized(length: number): { value: Field<"bytes", "implicit"> } {
  const check = (value: unknown): void => {
    const found = value === undefined ? 0 : viewOf(value)?.length;
    if (found !== undefined && found !== length) {
      throw new WireError("invalid-value", `expected ${length} bytes, found ${found}`);
    }
  };
  return { value: field(1, "bytes", { check, showAs: "base58" }) };
}

/** The 32-byte address of a Solana account. */
export const SolanaAccountId = message("code.SolanaAccountId", sized(32));
/** The 32-byte id of an intent, which is its rendezvous public key. */
export const IntentId = message("code.IntentId", sized(32));
/** The 32-byte public key that names an intent's stream of messages. */
export const RendezvousKey = message("code.RendezvousKey", sized(32));
/** A 64-byte Ed25519 signature. */
export const Signature = message("code.Signature", sized(64));
/** The 16-byte id that the server gives a `Message`. */
export const MessageId = message("code.MessageId", sized(16));
/** A domain name, such as "example.com". */
export const Domain = message("code.Domain", { value: field(1, "string") });
