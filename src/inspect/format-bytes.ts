import { toBase58 } from "../bytes/base58.ts";
import { toBase64 } from "../bytes/base64.ts";
import { toHex } from "../bytes/hex.ts";
import { type ByteInput, toBytes } from "../bytes/view.ts";
import { invalidOption } from "./error.ts";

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
  if (format === "decimal") return `[${toBytes(bytes).join(", ")}]`;
  throw invalidOption(`the output format must be one of ${OUTPUT_FORMATS.join(", ")}`);
}
