import { encodeVarint, WireError } from "barewire";

/** The WireError that `action` throws. Anything else, success included, fails the test. */
export function refusal(action: () => unknown): WireError {
  try {
    action();
  } catch (error) {
    if (error instanceof WireError) return error;
    throw error;
  }
  throw new Error("expected a WireError, but nothing was thrown");
}

/** Empty messages, `depth` deep, each in field 1 of the one before. */
export function nestedMessages(depth: number): Uint8Array {
  const reversed = [];
  for (let level = 0; level < depth; level++) reversed.push(...encodeVarint(reversed.length).reverse(), 0x0a);
  return Uint8Array.from(reversed.reverse());
}

export function nestedGroups(depth: number): Uint8Array {
  return new Uint8Array(depth * 2).fill(0x0b, 0, depth).fill(0x0c, depth);
}
