import { decodeUtf8 } from "../../bytes/utf8.ts";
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

export function findText(bytes: Uint8Array): string | undefined {
  const order = utf16Order(bytes);
  const text = order ? decodeUtf16(bytes, order) : decodeUtf8(bytes);
  return text === undefined || text.includes("\0") ? undefined : tidy(text);
}

function tidy(text: string): string {
  return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

/** Without a mark, the zero half of the first character gives the order: all our notations begin in ASCII. */
function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

function decodeUtf16(bytes: Uint8Array, order: string): string | undefined {
  try {
    return new TextDecoder(order, { fatal: true }).decode(bytes.slice());
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}
