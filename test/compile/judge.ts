// The table engine is the judge of the other two.
import { compile } from "barewire/compile";
import { decodeWith, encodeWith } from "barewire/runtime";
import { expect } from "vitest";
import { generate } from "../../src/compile/compile.ts";
import { precompile } from "../helpers/precompiled.ts";

/** Entries in place of objects, as a message may have a field called "constructor". A map's order counts too. */
function comparable(value) {
  if (value instanceof Map) return { map: [...value].map(comparable) };
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  const entries = Reflect.ownKeys(value)
    .sort()
    .map((key) => [key, comparable(value[key])]);
  return { isPlain: Object.getPrototypeOf(value) === Object.prototype, entries };
}

function outcome(run) {
  try {
    return { result: comparable(run()) };
  } catch (error) {
    return { error: { name: error.name, message: error.message, ...error } };
  }
}

/** Only the prose may differ. */
function withoutProse({ result, error }) {
  if (!error) return { result };
  const { name, code, path, offset, limit } = error;
  return { name, code, path, offset, limit };
}

/**
 * Each method checks one call, and returns whether it succeeded. `compile` falls back on the table engine, which would
 * hide a fault, so its bare code is checked too. `isPrintable` is false for a type that no module could hold.
 */
export function judgeOf(type, isPrintable = true) {
  const fast = compile(type);
  const { read, write } = generate(type);
  const bare = {
    encode: (value, options) => encodeWith(write, value, options),
    decode: (bytes, options) => decodeWith(read, bytes, options),
  };
  const others = isPrintable ? [bare, precompile(type)] : [bare];
  const same = (call) => {
    const expected = outcome(() => call(type));
    expect(outcome(() => call(fast))).toEqual(expected);
    for (const other of others) expect(withoutProse(outcome(() => call(other)))).toEqual(withoutProse(expected));
    return expected.error === undefined;
  };
  const judge = {
    encode: (value, options) => same((codec) => codec.encode(value, options)),
    decode: (bytes, options) =>
      same((codec) => codec.decode(bytes, options)) && judge.encode(type.decode(bytes, options), options),
  };
  return judge;
}

export function damage(dice, bytes) {
  const at = dice.below(bytes.length + 1);
  const byte = dice.pick([0, 1, 4, 0x7f, 0x80, 0xff, dice.below(256), bytes[at] + 1, bytes[at] - 1]);
  const rest = dice.pick([[], [byte, ...bytes.slice(at + 1)], [byte, ...bytes.slice(at)], bytes.slice(at + 1)]);
  return Uint8Array.of(...bytes.slice(0, at), ...rest);
}

const WRONG = [
  null,
  undefined,
  0,
  -0,
  -1,
  99,
  0.5,
  2 ** 31,
  2 ** 32,
  1e-60,
  1e39,
  Number.NaN,
  0n,
  -1n,
  2n ** 64n,
  "",
  "0",
  "E0_V0",
  "E1_V1",
  { 1: 1, true: 0 },
  "\ud800",
  true,
  [],
  [null],
  {},
  new Map([
    [1, 1],
    ["1", 1],
  ]),
  Uint8Array.of(1),
  { case: "x" },
];

/** The value with one thing in it replaced, or with a stray key. */
export function spoil(dice, value) {
  if (dice.oneIn(5) || typeof value !== "object" || value === null || ArrayBuffer.isView(value)) {
    return dice.pick(WRONG);
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  if (entries.length === 0 || dice.oneIn(10)) entries.push([dice.pick(["stray", "$unknown", 7]), dice.pick(WRONG)]);
  const entry = dice.pick(entries);
  entry[1] = spoil(dice, entry[1]);
  if (value instanceof Map) return new Map(entries);
  // Of several faults, the first in the order of the keys is reported.
  if (dice.oneIn(3)) entries.reverse();
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

export const optionsBy = (dice) =>
  dice.pick([
    undefined,
    undefined,
    { allowPartial: true, deterministic: true },
    { allowPartial: true, ignoreUnknownKeys: true, maxDepth: dice.below(4) },
    { allowPartial: true, maxFields: dice.below(20) },
  ]);
