export const utf8Encoder = /* @__PURE__ */ new TextEncoder();

// `ignoreBOM` means "give it no special meaning": a leading U+FEFF is content, and stays.
const strictDecoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenientDecoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** The text, or undefined if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(inFixedMemory(bytes));
  } catch (error) {
    // The error may be of another realm, as under a test runner.
    if ((error as Error).name === "TypeError") return undefined;
    throw error;
  }
}

/** The text, with U+FFFD for each part that is not UTF-8. */
export function decodeUtf8Leniently(bytes: Uint8Array): string {
  return lenientDecoder.decode(inFixedMemory(bytes));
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
