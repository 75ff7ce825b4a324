import { printable } from "../support/printable.ts";
import { checkTextLength } from "./error.ts";
import { MAX_INTEGER_BYTES, putInteger } from "./fast/digits.ts";
import { nodeText } from "./node-text.ts";
import { decodeUtf8Leniently, putUtf8 } from "./utf8.ts";
import type { Bytes } from "./view.ts";

/** Large enough that a write to a pipe is worth its cost, and small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 65_536;

const SPACE = 0x20;
const TILDE = 0x7e;

/**
 * Text that is built as UTF-8 and taken out in chunks, which is several times faster than joining millions of strings.
 * All bytes past `length` are spaces, so indentation and padding cost nothing to write.
 */
export class TextBuffer {
  length = 0;
  /** This is `bytes.length`, which is slower to read. */
  private capacity = 64;
  protected bytes = new Uint8Array(this.capacity).fill(SPACE);
  view = new DataView(this.bytes.buffer);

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
    if (copied < text.length) this.writeUtf8(text.slice(copied));
  }

  /** Writes one ASCII character. */
  writeCharacter(character: string): void {
    this.reserve(1)[this.length++] = character.charCodeAt(0);
  }

  writeSpaces(count: number): void {
    this.reserve(count);
    this.length += count;
  }

  /** Writes a number as `String` does. */
  writeNumber(value: number): void {
    if (Number.isSafeInteger(value)) {
      this.reserve(MAX_INTEGER_BYTES);
      this.length = putInteger(this.view, this.length, value);
    } else {
      this.write(String(value));
    }
  }

  /** Returns the bytes that were written, and empties the buffer. */
  take(): Bytes {
    const chunk = new Uint8Array(this.bytes.subarray(0, this.length));
    this.clear();
    return chunk;
  }

  /** Returns the text that was written, and empties the buffer. */
  takeText(): string {
    const { bytes, length } = this;
    checkTextLength(length);
    const text = nodeText?.utf8Slice.call(bytes, 0, length) ?? decodeUtf8Leniently(bytes.subarray(0, length));
    this.clear();
    return text;
  }

  /** Copies the leading characters from `lowest` to "~", and returns their count. Short text is faster this way. */
  protected copyAscii(text: string, lowest: number): number {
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

  protected writeUtf8(text: string): void {
    // Node 20 writes nothing into 2 GiB or more, so the room has an end.
    const room = this.reserve(text.length * 3).subarray(this.length, this.length + text.length * 3);
    this.length += putUtf8(text, room);
  }

  private clear(): void {
    this.bytes.fill(SPACE, 0, this.length);
    this.length = 0;
  }

  private grow(size: number): void {
    checkTextLength(this.length);
    const bytes = new Uint8Array(Math.max(this.length + size, this.bytes.length * 2)).fill(SPACE);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.capacity = bytes.length;
    this.view = new DataView(bytes.buffer);
  }
}

/** A `TextBuffer` for the rows of a table. It is a class of its own so that JSON bundles do not hold these methods. */
export class TableBuffer extends TextBuffer {
  /** Writes text from the data, with its control characters escaped. */
  writePrintable(text: string): void {
    const copied = this.copyAscii(text, SPACE);
    if (copied < text.length) this.writeUtf8(printable(text.slice(copied)));
  }

  /** Writes a whole number of 0 or more, aligned to the right of a column. */
  writeAligned(value: number, width: number): void {
    let digitCount = 1;
    for (let power = 10; power <= value && digitCount < width; power *= 10) digitCount++;
    this.writeSpaces(Math.max(0, width - digitCount));
    this.writeNumber(value);
  }

  /** Drops the spaces at the end. */
  trimEnd(): void {
    while (this.length > 0 && this.bytes[this.length - 1] === SPACE) this.length--;
  }
}
