// The table engine is the judge of the compiled one.
import { field, fromHex, map, message, oneof, optional, repeated, required } from "barewire";
import { compile } from "barewire/compile";
import { loadDescriptorSet, parseProto } from "barewire/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { finishOutput } from "../../src/bytes/output.ts";
import { decode } from "../../src/codec/decode.ts";
import { encode } from "../../src/codec/encode.ts";
import { planOf } from "../../src/codec/plan.ts";
import { generate, sourceOf } from "../../src/compile/compile.ts";
import { Dice, randomFields, typeAndDice, write } from "../helpers/odd-bytes.ts";
import { randomSchemaWithValues } from "../helpers/random-schema.ts";

/** Entries in place of objects, as a message may have a field called "constructor". A map's order counts too. */
function comparable(value) {
  if (value instanceof Map) return { map: [...value].map(comparable) };
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value !== "object" || value instanceof Uint8Array) return value;
  const entries = Object.keys(value)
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

/** Checks both directions. The bare generated code must succeed exactly when the table engine does. */
function judgeOf(type) {
  const plan = planOf(type);
  const [fast, bare] = [compile(type), generate(plan)];
  const same = (expected, found, foundByBareCode) => {
    expect(outcome(found)).toEqual(outcome(expected));
    expect(outcome(foundByBareCode).result).toEqual(outcome(expected).result);
    return outcome(expected).error === undefined;
  };
  const judge = {
    encode: (value, options) =>
      same(
        () => type.encode(value, options),
        () => fast.encode(value, options),
        () => finishOutput(encode(plan, value, options, bare.write)),
      ),
    decode: (bytes, options) =>
      same(
        () => type.decode(bytes, options),
        () => fast.decode(bytes, options),
        () => decode(plan, bytes, options, bare.read),
      ) && judge.encode(type.decode(bytes, options), options),
  };
  return judge;
}

function damage(dice, bytes) {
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
function spoil(dice, value) {
  if (dice.oneIn(5) || typeof value !== "object" || value === null || ArrayBuffer.isView(value)) {
    return dice.pick(WRONG);
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  if (entries.length === 0 || dice.oneIn(10)) entries.push([dice.pick(["stray", "$unknown", 7]), dice.pick(WRONG)]);
  const entry = dice.pick(entries);
  entry[1] = spoil(dice, entry[1]);
  if (value instanceof Map) return new Map(entries);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

const optionsBy = (dice) =>
  dice.pick([
    undefined,
    { allowPartial: true, deterministic: true },
    { allowPartial: true, ignoreUnknownKeys: true, maxDepth: dice.below(4) },
    { allowPartial: true, maxFields: dice.below(20) },
  ]);

test("odd and damaged bytes give the same values, bytes and errors", () => {
  const outcomes = new Set();
  const property = fc.property(...typeAndDice, ({ type }, seed) => {
    const [dice, judge] = [new Dice(seed), judgeOf(type)];
    for (let round = 0; round < 6; round++) {
      const bytes = write(dice, randomFields(dice, type));
      for (const input of [bytes, damage(dice, bytes), damage(dice, bytes)]) {
        outcomes.add(judge.decode(input, optionsBy(dice)));
      }
    }
  });
  fc.assert(property, { numRuns: 250 });
  expect(outcomes).toEqual(new Set([true, false]));
});

test("right and wrong values give the same bytes and errors", () => {
  const outcomes = new Set();
  const property = fc.property(randomSchemaWithValues(2), typeAndDice[1], ({ type, values }, seed) => {
    const [dice, judge] = [new Dice(seed), judgeOf(type)];
    for (const value of values) {
      expect(judge.decode(type.encode(value))).toBe(true);
      for (let round = 0; round < 8; round++) outcomes.add(judge.encode(spoil(dice, value), optionsBy(dice)));
    }
  });
  fc.assert(property, { numRuns: 200 });
  expect(outcomes).toEqual(new Set([true, false]));
});

describe("no name becomes code", () => {
  const HOSTILE = [
    '"];globalThis.ran=1;//',
    "`+(globalThis.ran=1)+`",
    "*/ran=1/*",
    "\u2028ran=1",
    "\\",
    "constructor",
    "hasOwnProperty",
    "0",
    "E0_V0",
    "E1_V1",
    { 1: 1, true: 0 },
    "",
    "value",
    "case",
  ];
  const declare = (name) => {
    const Inner = message(name, { [name]: required(1, "int32") });
    return [
      message(name, { [name]: field(1, "string", { name, jsonName: name, default: name }), b: field(2, Inner) }),
      message(name, { [name]: oneof({ [name]: field(1, "string"), b: field(2, Inner) }) }),
      message(name, { [name]: map(2, "int32", "int32"), b: repeated(1, "string") }),
    ];
  };

  test.each(HOSTILE)("%j", (name) => {
    for (const type of declare(name)) {
      for (const hex of ["", "0a0161", "0a0161 12020801"]) expect(judgeOf(type).decode(fromHex(hex))).toBe(true);
      expect(sourceOf(planOf(type)).source).not.toContain("ran");
    }
    expect(globalThis.ran).toBeUndefined();
  });
});

test("a type with 3,000 fields nests 100 deep", () => {
  const fields = Array.from({ length: 3000 }, (_, index) => [`f${index}`, optional(index + 2, "int32")]);
  const Wide = message("Wide", { next: field(1, () => Wide), ...Object.fromEntries(fields) });
  const value = Array.from({ length: 100 }).reduce((next, _, index) => ({ next, [`f${index * 30}`]: index }), {});
  expect(judgeOf(Wide).decode(Wide.encode(value))).toBe(true);
});

test("the highest field numbers, of a tag and of a message set", () => {
  const schema = parseProto(`syntax = "proto2";
    message Set { option message_set_wire_format = true; extensions 4 to max; }
    message M { optional Set set = 1; optional group G = 536870911 { repeated int32 a = 536870910; } }
    extend Set { optional M far = 2000000000; }`);
  const M = schema.message("M");
  expect(judgeOf(M).decode(M.encode({ set: { "[far]": { g: { a: [1] } } } }))).toBe(true);
});

test("a type that a lenient schema lacks is an error only when a value of it is met", () => {
  const FileSet = parseProto('import "google/protobuf/descriptor.proto";').message("FileDescriptorSet");
  const lost = { name: "lost", number: 1, label: 1, type: 11, typeName: ".Lost" };
  const file = [{ name: "a.proto", messageType: [{ name: "M", field: [lost] }] }];
  const judge = judgeOf(loadDescriptorSet(FileSet.encode({ file }), { lenient: true }).message("M"));
  expect([judge.decode(fromHex("1001")), judge.decode(fromHex("0a00"))]).toEqual([true, false]);
});
