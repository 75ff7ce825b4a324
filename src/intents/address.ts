import { fromBase58 } from "../bytes/base58.ts";
import { type ByteInput, type Bytes, viewOf } from "../bytes/view.ts";
import { describe } from "../support/describe.ts";
import { IntentError, type IntentErrorCode } from "./error.ts";

/** A public key, an account or an intent's id, as base58 or as 32 bytes. */
export type Address = string | ByteInput;

export function readAddress(name: string, address: Address): Bytes {
  return readSized("invalid-address", name, address, 32);
}

/** Reads exactly `size` bytes, or base58 of them, into a copy. The error never quotes them, as they may be a secret. */
export function readSized(code: IntentErrorCode, name: string, input: string | ByteInput, size: number): Bytes {
  let bytes: Bytes | undefined;
  try {
    bytes = typeof input === "string" ? fromBase58(input) : viewOf(input)?.slice();
  } catch (error) {
    throw new IntentError(code, `${name}: ${(error as Error).message}`);
  }
  if (bytes?.length === size) return bytes;
  const found = bytes ? `${bytes.length} bytes` : describe(input);
  throw new IntentError(code, `${name}: expected ${size} bytes, or base58 of them; found ${found}`);
}
