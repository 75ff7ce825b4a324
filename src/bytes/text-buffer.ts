import { printable } from "../support/printable.ts";
import { decodeUtf8Leniently, utf8Encoder } from "./utf8.ts";
import type { Bytes } from "./view.ts";

/** Large enough that a write to a pipe is worth its cost, and small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 65_536;

const SPACE = 0x20;
const ZERO = 0x30;
const TILDE = 0x7e;
const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: 11 }, (_, exponent) => 10 ** exponent);

/**
 * Text that is built as UTF-8 and taken out in chunks, which is several times faster than joining millions of strings.
 * All bytes past `length` are spaces, so indentation and padding cost nothing to write.
 */
export class TextBuffer {
  length = 0;
  private bytes = new Uint8Array(64).fill(SPACE);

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

  writeBytes(utf8: Uint8Array): void {
    const bytes = this.reserve(utf8.length);
    const start = this.length;
    for (let index = 0; index < utf8.length; index++) bytes[start + index] = utf8[index];
    this.length += utf8.length;
  }

  writeSpaces(count: number): void {
    this.reserve(count);
    this.length += count;
  }

  /** Writes a number, with spaces before it if it has fewer than `width` characters. */
  writeNumber(value: number, width = 0): void {
    if (value < 0 || (value | 0) !== value) {
      this.write(`${value}`.padStart(width));
      return;
    }
    let digits = 1;
    while (value >= POWERS_OF_TEN[digits]) digits++;
    this.writeSpaces(Math.max(digits, width));
    const { bytes, length } = this;
    for (let index = 1, rest = value | 0; index <= digits; index++) {
      const tens = (rest / 10) | 0;
      bytes[length - index] = ZERO + rest - tens * 10;
      rest = tens;
    }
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
  }
}
