import { toBase58 } from "../bytes/base58.ts";
import { toBase64 } from "../bytes/base64.ts";
import { toHex } from "../bytes/hex.ts";
import { CHUNK_BYTES } from "../bytes/text-buffer.ts";
import { type ByteInput, toBytes } from "../bytes/view.ts";
import { invalidOption } from "./error.ts";
import { joinText } from "./notation/text-pieces.ts";

export const OUTPUT_FORMATS = ["hex", "base64", "base64url", "base58", "decimal"] as const;
/** A text form that `formatBytes` can write. */
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/**
 * Formats bytes as text, such as hex or base64. `openInput` can read the text back.
 * @example formatBytes(fromHex("089601"), "decimal") // "[8, 150, 1]"
 */
export function formatBytes(bytes: ByteInput, format: OutputFormat): string {
  if (format === "hex") return toHex(bytes);
  if (format === "base64" || format === "base64url") return toBase64(bytes, { url: format === "base64url" });
  if (format === "base58") return toBase58(bytes);
  if (format === "decimal") return joinText(decimalPieces(toBytes(bytes)));
  throw invalidOption(`the output format must be one of ${OUTPUT_FORMATS.join(", ")}`);
}

function* decimalPieces(bytes: Uint8Array): Iterable<string> {
  yield "[";
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    if (start > 0) yield ", ";
    yield bytes.subarray(start, start + CHUNK_BYTES).join(", ");
  }
  yield "]";
}
