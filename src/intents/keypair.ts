import { toBase58 } from "../bytes/base58.ts";
import { type ByteInput, type Bytes, concatBytes, equalBytes, toBytes } from "../bytes/view.ts";
import { readSized } from "./address.ts";
import { deriveKey, type SigningKey } from "./ed25519.ts";
import { IntentError } from "./error.ts";

/**
 * An Ed25519 key pair. Printing it or converting it to JSON shows only the public key.
 * @example const { address } = await Keypair.generate();
 */
export class Keypair {
  readonly publicKey: Uint8Array;
  /** The public key in base58. */
  readonly address: string;
  /** Signs a message. The same key and message always give the same 64 bytes. */
  readonly sign: (message: ByteInput) => Promise<Uint8Array>;
  /** Returns the 64-byte secret key, for storage: the seed followed by the public key. */
  readonly exportSecretKey: () => Uint8Array;

  // The secret lives in closures, where no inspector or serialiser looks. Some consoles print #private fields.
  private constructor(seed: Bytes, key: SigningKey) {
    this.publicKey = key.publicKey.slice();
    this.address = toBase58(key.publicKey);
    this.sign = async (message) => key.sign(toBytes(message).slice());
    this.exportSecretKey = () => concatBytes([seed, key.publicKey]);
  }

  /** Generates a random key pair. */
  static generate(): Promise<Keypair> {
    return Keypair.fromSeed(crypto.getRandomValues(new Uint8Array(32)));
  }

  /** Loads a key pair from a 32-byte seed, given as bytes or base58. */
  static async fromSeed(seed: ByteInput | string): Promise<Keypair> {
    const bytes = readSized("invalid-key", "seed", seed, 32);
    return new Keypair(bytes, await deriveKey(bytes));
  }

  /**
   * Loads a key pair from a 64-byte secret key: bytes, base58, or the Solana CLI's JSON array (parsed or as text).
   * Rejects if the key's public half does not match its seed.
   */
  static async fromSecretKey(secretKey: ByteInput | string | readonly number[]): Promise<Keypair> {
    const bytes = readSized("invalid-key", "secret key", unwrapSecretKey(secretKey), 64);
    const keypair = await Keypair.fromSeed(bytes.subarray(0, 32));
    if (equalBytes(keypair.publicKey, bytes.subarray(32))) return keypair;
    throw new IntentError("invalid-key", "secret key: its two halves disagree; the public key is not the seed's");
  }

  /** Returns only the address, so that JSON never holds the secret key. */
  toJSON(): { address: string } {
    return { address: this.address };
  }
}

function unwrapSecretKey(key: ByteInput | string | readonly number[]): ByteInput | string {
  if (typeof key === "string") {
    const text = key.trim();
    if (!text.startsWith("[")) return text;
    // JSON.parse would quote a part of the key in its error.
    const items = /^\[(.*)\]$/s.exec(text)?.[1].split(",") ?? [""];
    return unwrapSecretKey(items.map((item) => (/^\d+$/.test(item.trim()) ? Number(item) : Number.NaN)));
  }
  if (!Array.isArray(key)) return key as ByteInput;
  if (key.every((byte) => Number.isInteger(byte) && byte >= 0 && byte <= 255)) return new Uint8Array(key);
  throw new IntentError("invalid-key", "secret key: expected a JSON array of integers from 0 to 255");
}
