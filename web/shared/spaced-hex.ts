import { toHex } from "../../src/bytes/hex.ts";

/** Hex with a space between the bytes, such as "08 96 01". */
export function spacedHex(bytes: Uint8Array): string {
  return toHex(bytes).replace(/..(?!$)/g, "$& ");
}
