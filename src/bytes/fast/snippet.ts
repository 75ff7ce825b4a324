// Text that is written again and again, such as a field's name, is encoded once and then copied eight bytes at a time.
// With `TextBuffer.write` in its place, `decode --type` takes 1.15 to 1.45 times as long, and `explain` and `toJson` up
// to 1.15 times.
import { encodePortably } from "../portable-utf8.ts";
import type { TextBuffer } from "../text-buffer.ts";

export interface Snippet {
  /** The UTF-8, padded with spaces to whole doubles. A double keeps all its bits, as no UTF-8 has the bits of a NaN. */
  words: number[];
  length: number;
}

export function snippetOf(text: string): Snippet {
  const utf8 = encodePortably(text + " ".repeat(7));
  const view = new DataView(utf8.buffer, utf8.byteOffset);
  const words: number[] = [];
  for (let offset = 0; offset + 8 <= utf8.length; offset += 8) words.push(view.getFloat64(offset, true));
  return { words, length: utf8.length - 7 };
}

export function writeSnippet(text: TextBuffer, { words, length }: Snippet): void {
  text.reserve(length + 8);
  const { view, length: start } = text;
  for (let index = 0; index < words.length; index++) view.setFloat64(start + index * 8, words[index], true);
  text.length = start + length;
}
