import { makeVectors, verifyVectors } from "barewire/inspect";
import { expect } from "vitest";

/** The vectors that are made for the type all verify, and each has a name of its own. */
export function expectSound(type, types) {
  const file = JSON.stringify(makeVectors(type));
  const results = verifyVectors(file, { types });
  expect(results.filter(({ ok }) => !ok)).toEqual([]);
  expect(new Set(results.map(({ name }) => name)).size).toBe(results.length);
}
