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
    const bytes = Uint8Array.of(0, 0xc3, 0xa9, 0);
    // This also fails on a big-endian machine, where a Uint16Array has its bytes in the other order.
    const units = new Uint8Array(Uint16Array.of(0x41).buffer);
    const text = slicers.latin1Slice.call(bytes, 1, 3) + slicers.utf8Slice.call(bytes, 1, 3);
    if (text + slicers.ucs2Slice.call(units, 0, 2) === "\xc3\xa9\xe9A") return slicers;
  } catch {
    // There is no Buffer, or it is a polyfill without these methods.
  }
  return undefined;
}
