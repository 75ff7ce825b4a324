import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { rawChunks } from "../../formats/text/print-raw.ts";
import { ProtocScanner } from "../../formats/text/protoc-scan.ts";
import { MAX_DEPTH } from "../../wire/limits.ts";
import { Reader } from "../../wire/reader.ts";
import { invalidInput } from "../error.ts";
import { joinText } from "./text-pieces.ts";

/**
 * Returns the text that `protoc --decode_raw` prints for the bytes. Throws if protoc would reject them.
 * @example decodeRaw(fromHex("08141206555344525542")) // '1: 20\n2: "USDRUB"\n'
 */
export function decodeRaw(input: ByteInput): string {
  return joinText(decodeRawChunks(input));
}

/** The same text in pieces, for input whose text is too large to hold. Bad input throws before the first piece. */
export function decodeRawChunks(input: ByteInput): Iterable<string> {
  const bytes = toBytes(input);
  const fault = new ProtocScanner(bytes).findFault(0, bytes.length, MAX_DEPTH, false);
  if (fault < 0) return rawChunks(bytes, 0);
  // `Reader` gives the better error, and rejects everything that protoc rejects except a padded length.
  const reader = new Reader(bytes);
  while (reader.next());
  throw invalidInput(`protoc rejects the field at offset ${fault}: its length is padded past 5 bytes`);
}
