import { printable } from "../support/printable.ts";
import { nodeText } from "./node-text.ts";
import { decodeUtf8Leniently, utf8Encoder } from "./utf8.ts";
import type { Bytes } from "./view.ts";

/** Large enough that a write to a pipe is worth its cost, and small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 65_536;

const SPACE = 0x20;
const TILDE = 0x7e;
/** Numbers are written in groups of four digits, which fill a word. */
const GROUP = 10_000;

/**
 * Text that is written often, as UTF-8 in words of eight bytes. Spaces fill the last word. A word is held as a double,
 * which keeps all its bits, as no UTF-8 text has the bits of a NaN.
 */
export interface Snippet {
  words: number[];
  length: number;
}

export function snippetOf(text: string): Snippet {
  const utf8 = utf8Encoder.encode(text + " ".repeat(7));
  const view = new DataView(utf8.buffer, utf8.byteOffset);
  const words: number[] = [];
  for (let offset = 0; offset + 8 <= utf8.length; offset += 8) words.push(view.getFloat64(offset, true));
  return { words, length: utf8.length - 7 };
}

/** Puts a snippet at `offset`, where there must be room for its last whole word. Returns where its text ends. */
export function putSnippet(view: DataView, offset: number, { words, length }: Snippet): number {
  for (let index = 0; index < words.length; index++) view.setFloat64(offset + index * 8, words[index], true);
  return offset + length;
}

/** For each value of a byte, its text in a word of four bytes. Spaces fill the word. */
export interface ByteTable {
  words: Int32Array;
  lengths: Uint8Array;
}

/** `textOf` gives one to four ASCII characters. */
export function byteTableOf(textOf: (byte: number) => string): ByteTable {
  const texts = Array.from({ length: 256 }, (_, byte) => textOf(byte));
  const view = new DataView(utf8Encoder.encode(texts.map((text) => text.padEnd(4)).join("")).buffer);
  return {
    words: Int32Array.from(texts, (_, byte) => view.getInt32(byte * 4, true)),
    lengths: Uint8Array.from(texts, ({ length }) => length),
  };
}

/**
 * Text that is built as UTF-8 and taken out in chunks, which is several times faster than joining millions of strings.
 * All bytes past `length` are spaces, so indentation and padding cost nothing to write.
 */
export class TextBuffer {
  length = 0;
  /** This is `bytes.length`, which is slower to read. */
  private capacity = 64;
  private bytes = new Uint8Array(this.capacity).fill(SPACE);
  protected view = new DataView(this.bytes.buffer);

  get isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** Makes room for `size` more bytes. Returns the buffer, which may be a new one. */
  reserve(size: number): Bytes {
    if (this.length + size > this.capacity) this.grow(size);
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

  writeSnippet(snippet: Snippet): void {
    this.reserve(snippet.length + 8);
    this.length = putSnippet(this.view, this.length, snippet);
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
    if (value >= 0 && value < GROUP && (value | 0) === value) {
      this.reserve(4);
      this.length = putGroup(this.view, this.length, value, 1);
    } else {
      this.writeLongNumber(value);
    }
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
    const { bytes, length } = this;
    const text = nodeText?.utf8Slice.call(bytes, 0, length) ?? decodeUtf8Leniently(bytes.subarray(0, length));
    this.clear();
    return text;
  }

  /** Writes a whole number below 2^31 with exactly `count` digits, which may start with zeros. */
  writeDigits(value: number, count: number): void {
    if (count > 4) this.writeDigits((value / GROUP) | 0, count - 4);
    this.reserve(4);
    this.length = putGroup(this.view, this.length, (value | 0) % GROUP, Math.min(count, 4));
  }

  private writeLongNumber(value: number): void {
    if (!Number.isSafeInteger(value)) {
      this.write(String(value));
      return;
    }
    if (value < 0) this.writeCharacter("-");
    const size = Math.abs(value);
    if (size < GROUP) {
      this.writeNumber(size);
      return;
    }
    // The last eight digits fit in 32 bits, so a 16-digit number takes only two divisions of doubles.
    const lowCount = size < 1e8 ? 4 : 8;
    const scale = size < 1e8 ? 1e4 : 1e8;
    const high = Math.floor(size / scale);
    this.writeNumber(high);
    this.writeDigits((size - high * scale) | 0, lowCount);
  }

  /** Copies characters from `lowest` to "~" until it meets another. For short text, this beats the encoder. */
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
    this.capacity = bytes.length;
    this.view = new DataView(bytes.buffer);
  }
}

/**
 * Puts a number below 10,000 at `offset`, with at least `minCount` digits, and returns where it ends. It stores one
 * word whatever the count, as a branch on that would often be mispredicted.
 */
function putGroup(view: DataView, offset: number, value: number, minCount: number): number {
  const ones = value | 0;
  const tens = (ones / 10) | 0;
  const hundreds = (ones / 100) | 0;
  const thousands = (ones / 1000) | 0;
  // One digit in each byte: 1234 gives 0x01020304.
  const digits =
    (thousands << 24) | ((hundreds - thousands * 10) << 16) | ((tens - hundreds * 10) << 8) | (ones - tens * 10);
  const zeros = Math.clz32(digits | (1 << (minCount * 8 - 8))) >> 3;
  // A digit's code is 0x30 more than the digit. The bytes that are shifted in get only 0x20, and so are spaces.
  view.setInt32(offset, ((digits | 0x10101010) << (zeros * 8)) | 0x20202020);
  return offset + 4 - zeros;
}

function digitCountOf(value: number): number {
  let count = 1;
  for (let power = 10; power <= value && Number.isFinite(power); power *= 10) count++;
  return count;
}
