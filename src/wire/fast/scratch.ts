/** How much of a long source `sliceAscii` decodes at once. It is small, as a slice may keep all of it in memory. */
export const WINDOW_BYTES = 1024;

// Memory in which text is put together, within one call. Views are made of this and not of another view's `buffer`,
// because a bundler cannot drop a getter, and a program that only encodes would then carry them all.
export const scratch = /* @__PURE__ */ new ArrayBuffer(WINDOW_BYTES);
export const scratchBytes = /* @__PURE__ */ new Uint8Array(scratch);
