import { formatBytes, OUTPUT_FORMATS, type OutputFormat } from "../inspect/convert.ts";
import { print, printAll } from "./print.ts";

/** A multiple of three, so that pieces of base64 join without padding. */
const PIECE_BYTES = 49_152;

export const OUTPUT_OPTIONS = {
  out: {
    value: "FORMAT",
    help: "The output's form (binary into a pipe, hex on a terminal)",
    choices: ["binary", ...OUTPUT_FORMATS],
  },
} as const;

export function printBytes(bytes: Uint8Array, format = process.stdout.isTTY ? "hex" : "binary"): Promise<void> {
  return format === "binary" ? print(bytes) : printAll(piecesOf(bytes, format as OutputFormat));
}

function* piecesOf(bytes: Uint8Array, format: OutputFormat): Generator<string> {
  if (format === "base58" || format === "decimal") yield formatBytes(bytes, format);
  else
    for (let at = 0; at < bytes.length; at += PIECE_BYTES)
      yield formatBytes(bytes.subarray(at, at + PIECE_BYTES), format);
  yield "\n";
}
