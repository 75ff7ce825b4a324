// A payload is the 20 bytes that a wallet scans. Their SHA-256 is the seed of the intent's rendezvous key.
//
//   02     8c         19 00 00 00 00 00 00   0b af e2 21 56 d2 69 8c 14 3b 86
//   kind   currency   amount in hundredths   nonce
import { encodeUtf8 } from "../bytes/utf8.ts";
import type { Bytes } from "../bytes/view.ts";
import { readSized } from "./address.ts";
import { sha256 } from "./ed25519.ts";
import { IntentError } from "./error.ts";

export const PAYMENT = 2;
export const LOGIN = 3;
export const PAYMENT_WITH_FEES = 4;

const NONCE_BYTES = 11;

/** Options that make an intent repeatable. Give at most one. With neither, each intent is new. */
export interface NonceOptions {
  /**
   * The same key and options build the same intent again. Include a random or secret part: keys are shared by all
   * merchants, and anyone who guesses yours can sign the intent's messages.
   */
  idempotencyKey?: string;
  /** An earlier intent's `clientSecret`, to build that intent again. */
  clientSecret?: string;
}

export async function makeNonce({ idempotencyKey, clientSecret }: NonceOptions): Promise<Bytes> {
  if (idempotencyKey === undefined) {
    if (clientSecret === undefined) return crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
    return readSized("invalid-nonce", "clientSecret", clientSecret, NONCE_BYTES);
  }
  if (clientSecret !== undefined) {
    throw new IntentError("invalid-nonce", "give idempotencyKey or clientSecret, not both");
  }
  if (typeof idempotencyKey !== "string" || idempotencyKey === "") {
    throw new IntentError("invalid-nonce", "idempotencyKey: expected a string that is not empty");
  }
  return (await sha256(encodeUtf8(idempotencyKey))).slice(0, NONCE_BYTES);
}

export function makePayload(kind: number, nonce: Uint8Array, currencyIndex = 0, hundredths = 0): Bytes {
  const payload = new Uint8Array(20);
  payload.set([kind, currencyIndex]);
  // The amount has seven bytes. This writes eight, and the nonce then overwrites the last.
  new DataView(payload.buffer).setBigUint64(2, BigInt(hundredths), true);
  payload.set(nonce, 9);
  return payload;
}
