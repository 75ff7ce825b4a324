import { decodeUtf8 } from "./utf8.ts";

/** The text of a file in UTF-8 or UTF-16, without its mark and with "\n" line ends, or undefined if it is no text. */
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
