// UTF-8 for hosts that have no TextEncoder or TextDecoder, or only part of one. The language's own URI functions do the
// work, as they write "é" as its UTF-8, "%c3%a9". That is slow, but it is exact and adds little to a bundle.
import type { Bytes } from "./view.ts";

/**
 * One character, or else as much of one as is valid, or else one byte. These are the parts that become one U+FFFD.
 * The lookahead refuses the starts of overlong forms, of surrogates and of what is beyond U+10FFFF.
 */
const SEQUENCE = /%(?!c[01]|e0%[89]|ed%[ab]|f0%8|f4%[9ab])([cd].%[89ab].|e.(%[89ab].){0,2}|f[0-4](%[89ab].){0,3})|%../g;

/** Needs no global of the host, so it may be called while a module loads. */
export function encodePortably(text: string): Bytes {
  // `unescape` turns each "%c3" into the one character that has that code.
  const characters = unescape(encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd")));
  return Uint8Array.from(characters, (character) => character.charCodeAt(0));
}

/** For invalid UTF-8, returns undefined if `fatal` is set, and otherwise puts U+FFFD in its place. */
export function decodePortably(bytes: Uint8Array, fatal: boolean): string | undefined {
  const escaped = Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`).join("");
  return fatal ? decodeEscapes(escaped) : escaped.replace(SEQUENCE, (part) => decodeEscapes(part) ?? "\ufffd");
}

function decodeEscapes(escaped: string): string | undefined {
  try {
    return decodeURIComponent(escaped);
  } catch {
    return undefined;
  }
}
