import { findText } from "../../bytes/find-text.ts";
import { type ByteInput, toBytes } from "../../bytes/view.ts";
import { InspectError } from "../error.ts";

/**
 * The text of a file as editors and shells save it: UTF-8 or UTF-16, with or without a mark, with any line ends.
 * @example decodeText(fromHex("fffe31000d000a00")) // "1\n"
 */
export function decodeText(input: ByteInput): string {
  const text = findText(toBytes(input));
  if (text === undefined) throw new InspectError("invalid-text", "expected text in UTF-8 or UTF-16, found other bytes");
  return text;
}
