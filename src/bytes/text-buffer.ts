import { printable } from "../support/printable.ts";
import { decodeUtf8Leniently, utf8Encoder } from "./utf8.ts";
import type { Bytes } from "./view.ts";

/** Large enough that a write to a pipe is worth its cost, and small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 65_536;

const SPACE = 0x20;
const ZERO = 0x30;
const TILDE = 0x7e;
const BILLION = 1e9;

/** Text that is written often, as UTF-8 in words of four bytes. Spaces fill the last word. */
export interface Snippet {
  words: Int32Array;
  length: number;
}

export function snippetOf(text: string): Snippet {
  const utf8 = utf8Encoder.encode(`${text}   `);
  const view = new DataView(utf8.buffer, utf8.byteOffset);
  const words = Int32Array.from({ length: utf8.length >> 2 }, (_, index) => view.getInt32(index * 4, true));
  return { words, length: utf8.length - 3 };
}

/** A snippet of one word for each value of a byte. */
export interface ByteTable {
  words: Int32Array;
  lengths: Uint8Array;
}

/** `textOf` gives one to four ASCII characters. */
export function byteTableOf(textOf: (byte: number) => string): ByteTable {
  const snippets = Array.from({ length: 256 }, (_, byte) => snippetOf(textOf(byte)));
  return {
    words: Int32Array.from(snippets, ({ words }) => words[0]),
    lengths: Uint8Array.from(snippets, ({ length }) => length),
  };
}

/**
 * Text that is built as UTF-8 and taken out in chunks, which is several times faster than joining millions of strings.
 * All bytes past `length` are spaces, so indentation and padding cost nothing to write.
 */
export class TextBuffer {
  length = 0;
  private bytes = new Uint8Array(64).fill(SPACE);
  private view = new DataView(this.bytes.buffer);

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** Makes room for `size` more bytes. Returns the buffer, which may be a new one. */
  reserve(size: number): Bytes {
    if (this.length + size > this.bytes.length) this.grow(size);
    return this.bytes;
  }

  write(text: string): void {
    const copied = this.copyAscii(text, 0);
    if (copied < text.length) this.encode(text.slice(copied));
  }

  /** Writes text from the data, with its control characters escaped. */
  writePrintable(text: string): void {
    const copied = this.copyAscii(text, SPACE);
    if (copied < text.length) this.encode(printable(text.slice(copied)));
  }

  /** For one ASCII character, which needs no loop. */
  writeCharacter(character: string): void {
    this.reserve(1)[this.length++] = character.charCodeAt(0);
  }

  writeSnippet({ words, length }: Snippet): void {
    this.reserve(words.length * 4);
    const { view, length: start } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(start + index * 4, words[index], true);
    this.length += length;
  }

  /** Writes each byte as the table has it. A whole word is always stored, as a branch on data is often mispredicted. */
  writeEach({ words, lengths }: ByteTable, bytes: Uint8Array, start: number, end: number): void {
    this.reserve((end - start) * 4);
    const { view } = this;
    let { length } = this;
    for (let offset = start; offset < end; offset++) {
      const byte = bytes[offset];
      view.setInt32(length, words[byte], true);
      length += lengths[byte];
    }
    this.length = length;
  }

  writeSpaces(count: number): void {
    this.reserve(count);
    this.length += count;
  }

  /** Writes a number as `String` does. */
  writeNumber(value: number): void {
    if (!Number.isSafeInteger(value)) {
      this.write(String(value));
      return;
    }
    if (value < 0) this.writeCharacter("-");
    const size = Math.abs(value);
    if (size < BILLION) {
      this.writeDigits(size, digitCountOf(size));
      return;
    }
    const billions = Math.floor(size / BILLION);
    this.writeDigits(billions, digitCountOf(billions));
    this.writeDigits(size - billions * BILLION, 9);
  }

  /** Writes a whole number of 0 or more at the right of a column. */
  writeAligned(value: number, width: number): void {
    this.writeSpaces(Math.max(0, width - digitCountOf(value)));
    this.writeNumber(value);
  }

  /** Drops the spaces at the end. */
  trimEnd(): void {
    while (this.length > 0 && this.bytes[this.length - 1] === SPACE) this.length--;
  }

  /** Gives what was written, and leaves the buffer empty. */
  take(): Bytes {
    const chunk = new Uint8Array(this.bytes.subarray(0, this.length));
    this.clear();
    return chunk;
  }

  /** As `take`, for a string. */
  takeText(): string {
    const text = decodeUtf8Leniently(this.bytes.subarray(0, this.length));
    this.clear();
    return text;
  }

  /** The value is below a billion, so that the arithmetic is on 32-bit integers. */
  writeDigits(value: number, count: number): void {
    const bytes = this.reserve(count);
    const start = this.length;
    for (let index = count - 1, rest = value | 0; index >= 0; index--) {
      const tens = (rest / 10) | 0;
      bytes[start + index] = ZERO + rest - tens * 10;
      rest = tens;
    }
    this.length += count;
  }

  /** Copies characters from `lowest` to "~" until it meets another, which for short text beats a call to the encoder. */
  private copyAscii(text: string, lowest: number): number {
    const count = text.length;
    const bytes = this.reserve(count);
    const start = this.length;
    let index = 0;
    for (; index < count; index++) {
      const code = text.charCodeAt(index);
      if (code < lowest || code > TILDE) break;
      bytes[start + index] = code;
    }
    this.length = start + index;
    return index;
  }

  private encode(text: string): void {
    this.length += utf8Encoder.encodeInto(text, this.reserve(text.length * 3).subarray(this.length)).written;
  }

  private clear(): void {
    this.bytes.fill(SPACE, 0, this.length);
    this.length = 0;
  }

  private grow(size: number): void {
    const bytes = new Uint8Array(Math.max(this.length + size, this.bytes.length * 2)).fill(SPACE);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

function digitCountOf(value: number): number {
  let count = 1;
  for (let power = 10; power <= value && Number.isFinite(power); power *= 10) count++;
  return count;
}
