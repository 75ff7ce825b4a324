// Hex and escapes by table lookup: one store for each byte, and no branch on the data for a processor to mispredict.
import { encodePortably } from "../portable-utf8.ts";
import type { TextBuffer } from "../text-buffer.ts";

/** The text of each of the 256 bytes, padded with spaces to a 32-bit word, and its length without the padding. */
export interface ByteTable {
  words: Int32Array;
  lengths: Uint8Array;
}

/** `textOf` must return one to four ASCII characters. */
export function byteTableOf(textOf: (byte: number) => string): ByteTable {
  const texts = Array.from({ length: 256 }, (_, byte) => textOf(byte));
  const view = new DataView(encodePortably(texts.map((text) => text.padEnd(4)).join("")).buffer);
  return {
    words: Int32Array.from(texts, (_, byte) => view.getInt32(byte * 4, true)),
    lengths: Uint8Array.from(texts, ({ length }) => length),
  };
}

export function writeByTable(text: TextBuffer, table: ByteTable, bytes: Uint8Array, start: number, end: number): void {
  text.reserve((end - start) * 4);
  const { words, lengths } = table;
  let { view, length } = text;
  for (let offset = start; offset < end; offset++) {
    const byte = bytes[offset];
    view.setInt32(length, words[byte], true);
    length += lengths[byte];
  }
  text.length = length;
}
