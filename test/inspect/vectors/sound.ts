import { makeVectors, verifyVectors } from "barewire/inspect";
import { expect } from "vitest";

/** The vectors that are made for the type all verify, and each has a name of its own. */
export function expectSound(type, types, options?) {
  const file = JSON.stringify(makeVectors(type, options));
  const results = verifyVectors(file, { types });
  expect(results.filter(({ ok }) => !ok)).toEqual([]);
  const names = new Set();
  expect(results.filter(({ name }) => names.has(name) || !names.add(name))).toEqual([]);
}
