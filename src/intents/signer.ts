import { type ByteInput, type Bytes, viewOf } from "../bytes/view.ts";
import { type Address, readAddress } from "./address.ts";
import { verify } from "./ed25519.ts";
import { IntentError } from "./error.ts";
import { Keypair } from "./keypair.ts";

/** A `Keypair`, or any object that signs with an Ed25519 key that is held elsewhere. */
export interface Signer {
  readonly publicKey: Address;
  sign(message: Bytes): ByteInput | Promise<ByteInput>;
}

/** The public key, as the protocol wraps it. */
export function publicKeyOf(signer: Signer): { value: Bytes } {
  if (typeof signer?.sign !== "function") {
    throw new IntentError("invalid-key", "a signer must be a Keypair or { publicKey, sign }; was it awaited?");
  }
  return { value: readAddress("publicKey", signer.publicKey) };
}

/** The signature, as the protocol wraps it. A custom signer's is verified here, where the error can name the cause. */
export async function signatureOf(signer: Signer, message: Bytes): Promise<{ value: Uint8Array }> {
  if (signer instanceof Keypair) return { value: await signer.sign(message) };
  const value = viewOf(await signer.sign(message.slice()));
  if (value && (await verify(publicKeyOf(signer).value, message, value))) return { value };
  throw new IntentError("invalid-key", "the signer did not return a 64-byte Ed25519 signature for its publicKey");
}

/** A request with its `signature` field set, made over its encoding without that field. */
export async function signed<Init>(
  codec: { encode(value: Init): Bytes },
  signer: Signer,
  request: NoInfer<Init>,
): Promise<Init> {
  return { ...request, signature: await signatureOf(signer, codec.encode(request)) };
}
