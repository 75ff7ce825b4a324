// Ids, keys and signatures are written in base58, and all of it is also base64 of other bytes.
import { isBase58Key, isKeySize } from "../../bytes/base58.ts";
import { findText } from "../../bytes/find-text.ts";
import { isMessage } from "../../wire/scan.ts";
import type { OpenedInput } from "./opened.ts";

/** Hex has this look too when it has no zero. An address of hex digits alone is one like 1111…1111. */
const HEX_WORD = /^(?!1{16})[\da-f]+$/i;
const MAX_CHECKED_LENGTH = 65_536;

/** Whether the input is nothing but base58 of 32 or 64 bytes, once or on several lines. */
export function looksLikeBase58(data: string | Uint8Array): boolean {
  if (data.length > MAX_CHECKED_LENGTH) return false;
  const text = typeof data === "string" ? data : (findText(data) ?? "");
  return text
    .trim()
    .split(/\s+/)
    .every((word) => isBase58Key(word) && !HEX_WORD.test(word));
}

/** Whether the detected reading of such an input has evidence of its own: a valid message, or the size of a key. */
export function rivalsBase58({ messages, detected }: OpenedInput): boolean {
  if (detected[0] === "hex" || messages.every((bytes) => isMessage(bytes))) return true;
  return detected[0] === "base64" && isKeySize(messages[0]);
}
