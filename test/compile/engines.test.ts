// The three engines give the same values, bytes and errors.
import { enumeration, field, fromHex, map, message, oneof, optional, repeated, required } from "barewire";
import { loadDescriptorSet, parseProto } from "barewire/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Dice, randomFields, typeAndDice, write } from "../helpers/odd-bytes.ts";
import { randomSchemaWithValues } from "../helpers/random-schema.ts";
import { damage, judgeOf, optionsBy, spoil } from "./judge.ts";

/** The same schema, with enough unused fields in each top-level message to make its code come in parts. */
function widened({ type, text }) {
  if (!text) return type;
  const label = text.includes('"proto2"') ? "optional " : "";
  const padding = Array.from({ length: 65 }, (_, index) => `${label}bool pad${index} = ${1000 + index};`).join(" ");
  return parseProto(text.replace(/^message M\d \{/gm, `$& ${padding}`)).message("random.M0");
}

const WIDTHS = [
  { width: "narrow", typeOf: ({ type }) => type, numRuns: 150 },
  { width: "wide", typeOf: widened, numRuns: 40 },
];

test.each(WIDTHS)(
  "odd and damaged bytes give the same values, bytes and errors in $width types",
  ({ typeOf, numRuns }) => {
    const outcomes = new Set();
    const property = fc.property(...typeAndDice, (random, seed) => {
      const { type } = random;
      const [dice, judge] = [new Dice(seed), judgeOf(typeOf(random))];
      for (let round = 0; round < 6; round++) {
        const bytes = write(dice, randomFields(dice, type));
        for (const input of [bytes, damage(dice, bytes), damage(dice, bytes)]) {
          outcomes.add(judge.decode(input, optionsBy(dice)));
        }
      }
    });
    fc.assert(property, { numRuns });
    expect(outcomes).toEqual(new Set([true, false]));
  },
);

test.each(WIDTHS)("right and wrong values give the same bytes and errors in $width types", ({ typeOf, numRuns }) => {
  const outcomes = new Set();
  const property = fc.property(randomSchemaWithValues(2), typeAndDice[1], (random, seed) => {
    const { type, values } = random;
    const [dice, judge] = [new Dice(seed), judgeOf(typeOf(random))];
    for (const value of values) {
      expect(judge.decode(type.encode(value))).toBe(true);
      for (let round = 0; round < 4; round++) {
        const wrong = spoil(dice, value);
        for (const given of [wrong, spoil(dice, spoil(dice, wrong))])
          outcomes.add(judge.encode(given, optionsBy(dice)));
      }
    }
  });
  fc.assert(property, { numRuns });
  expect(outcomes).toEqual(new Set([true, false]));
});

describe("no name becomes code", () => {
  const HOSTILE = [
    '"];globalThis.ran=1;//',
    "`+(globalThis.ran=1)+`",
    "*/ran=1/*",
    "\u2028ran=1",
    "\nran=1;{",
    "#seek #:any $& $1",
    "\\",
    ..."constructor hasOwnProperty 0 value case class input seek readInner $unknown_ undefined".split(" "),
    "",
  ];
  const padding = Object.fromEntries(
    Array.from({ length: 65 }, (_, index) => [`p${index}`, optional(index + 9, "bool")]),
  );
  const declare = (name, [outer, inner]) => {
    const Inner = message(inner, { [name]: required(1, "int32") });
    return [
      message(outer, { [name]: field(1, "string", { name, jsonName: name, default: name }), b: field(2, Inner) }),
      message(outer, { [name]: oneof({ [name]: field(1, "string"), b: field(2, Inner) }) }),
      message(outer, { [name]: map(2, "int32", "int32"), b: repeated(1, "string") }),
      message(outer, { [name]: repeated(2, Inner), b: oneof({ [name]: field(1, "string") }), ...padding }),
    ];
  };

  test.each(HOSTILE)("%j", (name) => {
    // A schema's type names are identifiers, so only `compile` can meet others.
    const judges = [
      ...declare(name, ["Outer", "Inner"]).map((type) => judgeOf(type)),
      ...declare(name, [name, name]).map((type) => judgeOf(type, false)),
    ];
    for (const judge of judges) {
      for (const hex of ["", "0a0161", "0a0161 12020801"]) expect(judge.decode(fromHex(hex))).toBe(true);
      expect([judge.decode(fromHex("120108")), judge.encode({ [name]: 1n })]).toEqual([false, false]);
      judge.decode(fromHex("1200"));
    }
    expect(globalThis.ran).toBeUndefined();
  });

  test("nor does an enum's number that is no number", () => {
    const Odd = enumeration("Odd", { A: "ran=1", B: 1 }, { closed: true });
    expect(judgeOf(message("M", { a: map(1, "bool", Odd) }), false).decode(fromHex("0a021001"))).toBe(true);
    expect(globalThis.ran).toBeUndefined();
  });
});

test("a type with 2,000 fields nests 100 deep", () => {
  const fields = Array.from({ length: 2000 }, (_, index) => [`f${index}`, optional(index + 2, "int32")]);
  const Wide = message("Wide", { next: field(1, () => Wide), ...Object.fromEntries(fields) });
  const value = Array.from({ length: 100 }).reduce((next, _, index) => ({ next, [`f${index * 20}`]: index }), {});
  expect(judgeOf(Wide).decode(Wide.encode(value))).toBe(true);
});

test("the highest field numbers, of a tag and of a message set", () => {
  const schema = parseProto(`syntax = "proto2";
    message Set { option message_set_wire_format = true; extensions 4 to max; }
    message M { optional Set set = 1; optional group G = 536870911 { repeated int32 a = 536870910; } }
    extend Set { optional M far = 2000000000; }`);
  const M = schema.message("M");
  const judge = judgeOf(M);
  const bytes = M.encode({ set: { "[far]": { g: { a: [1] } } } });
  expect(judge.decode(bytes)).toBe(true);
  for (let index = 0; index < bytes.length; index++) {
    for (const byte of [0, 8, 0x7f]) judge.decode(bytes.with(index, byte));
  }
});

test("a type that a lenient schema lacks is an error only when a value of it is met", () => {
  const FileSet = parseProto('import "google/protobuf/descriptor.proto";').message("FileDescriptorSet");
  const lost = { name: "lost", number: 1, label: 1, type: 11, typeName: ".Lost" };
  const file = [{ name: "a.proto", messageType: [{ name: "M", field: [lost] }] }];
  const judge = judgeOf(loadDescriptorSet(FileSet.encode({ file }), { lenient: true }).message("M"), false);
  expect([judge.decode(fromHex("1001")), judge.decode(fromHex("0a00"))]).toEqual([true, false]);
});
