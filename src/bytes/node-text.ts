// Where there is a Node `Buffer`, three of its methods read text from a range of any Uint8Array. They need no view of
// the range, and a call costs less than one to TextDecoder. They are not documented, so they are tested first.
// Gain: 1.13 on Orders decode.

interface Slicers {
  /** One character for each byte. */
  latin1Slice(this: Uint8Array, start: number, end: number): string;
  /** With U+FFFD for each part that is not UTF-8. */
  utf8Slice(this: Uint8Array, start: number, end: number): string;
  /** One UTF-16 unit for each two bytes, lowest first. */
  ucs2Slice(this: Uint8Array, start: number, end: number): string;
}

export const nodeText = /* @__PURE__ */ findSlicers();

function findSlicers(): Slicers | undefined {
  try {
    // Bundlers add a polyfill for the bare name `Buffer`, but not for this one.
    const slicers: Slicers = globalThis.Buffer.prototype;
    // The bytes c3 a9, between zeros. A big-endian machine has them in the other order, and so fails the test too.
    const bytes = new Uint8Array(Uint16Array.of(0, 0xa9c3, 0).buffer);
    const text = slicers.latin1Slice.call(bytes, 2, 4) + slicers.utf8Slice.call(bytes, 2, 4);
    if (text + slicers.ucs2Slice.call(bytes, 2, 4) === "\xc3\xa9\xe9\ua9c3") return slicers;
  } catch {
    // There is no Buffer, or it is a polyfill without these methods.
  }
  return undefined;
}
