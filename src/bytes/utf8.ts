// The host's encoder and decoders are looked up on first use, as jsdom and QuickJS have none, and a polyfill may be late.
import { decodePortably, encodePortably } from "./portable-utf8.ts";
import type { Bytes } from "./view.ts";

type Decode = (bytes: Uint8Array) => string | undefined;

let encoder: TextEncoder | undefined;
let decodeStrictly: Decode | undefined;
let decodeLeniently: Decode | undefined;

/** The text's UTF-8, with U+FFFD for each lone surrogate. */
export function encodeUtf8(text: string): Bytes {
  return findEncoder()?.encode(text) ?? encodePortably(text);
}

/** Puts the text's UTF-8 into `room`, which has three bytes for each unit of the text. Returns the number of bytes. */
export function putUtf8(text: string, room: Uint8Array): number {
  const found = findEncoder();
  if (found) return found.encodeInto(text, room).written;
  const bytes = encodePortably(text);
  room.set(bytes);
  return bytes.length;
}

/** The text, or undefined if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  decodeStrictly ??= findDecoder(true);
  return decodeStrictly(bytes);
}

/** The text, with U+FFFD for each part that is not UTF-8. */
export function decodeUtf8Leniently(bytes: Uint8Array): string {
  decodeLeniently ??= findDecoder(false);
  return decodeLeniently(bytes) as string;
}

/** A polyfill without `encodeInto` is not used at all. */
function findEncoder(): TextEncoder | undefined {
  encoder ??= (globalThis.TextEncoder?.prototype as Partial<TextEncoder>)?.encodeInto && new TextEncoder();
  return encoder;
}

function findDecoder(fatal: boolean): Decode {
  try {
    // `ignoreBOM` means "give it no special meaning": a leading U+FEFF is content, and stays.
    const decoder = new TextDecoder("utf-8", { fatal, ignoreBOM: true });
    const decode: Decode = (bytes) => {
      try {
        return decoder.decode(inFixedMemory(bytes));
      } catch (error) {
        // The error may be of another realm, as under a test runner.
        if (fatal && (error as Error).name === "TypeError") return undefined;
        throw error;
      }
    };
    // A polyfill may ignore either option, so both are tried.
    const keepsMark = decode(Uint8Array.of(0xef, 0xbb, 0xbf)) === "\ufeff";
    if (keepsMark && decode(Uint8Array.of(0xff)) === (fatal ? undefined : "\ufffd")) return decode;
  } catch {
    // There is no TextDecoder, or it is a polyfill that refuses the options.
  }
  return (bytes) => decodePortably(bytes, fatal);
}

/** Browsers refuse to decode memory that is shared or resizable, so that is copied. */
function inFixedMemory(bytes: Uint8Array): Uint8Array {
  const { buffer } = bytes;
  return buffer instanceof ArrayBuffer && !(buffer as { resizable?: boolean }).resizable
    ? bytes
    : new Uint8Array(bytes);
}

/** Orders text as its UTF-8 bytes are ordered. `<` goes by UTF-16, which puts emoji before U+E000 to U+FFFF. */
export function compareText(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

/** The text as UTF-8 holds it, with U+FFFD for each lone surrogate. Older browsers lack `toWellFormed`. */
export function withoutLoneSurrogates(text: string): string {
  return text.toWellFormed?.() ?? text.replace(/\p{Cs}/gu, "\ufffd");
}
