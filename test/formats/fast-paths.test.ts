// Each fast path of the formats against the plain way that stands behind it.
import { fromJson, parseProto, toJson, toText } from "barewire/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { streamJson } from "../../src/formats/json/print.ts";
import { printInPieces } from "../../src/formats/print-in-pieces.ts";
import { shortestFloat } from "../../src/formats/scalars.ts";
import { streamText } from "../../src/formats/text/print.ts";
import { randomSchemaWithValues } from "../helpers/random-schema.ts";

function outcome(convert) {
  try {
    return convert();
  } catch ({ name, code, path, reason }) {
    return { name, code, path, reason };
  }
}

// biome-ignore format: a row for each kind
const ODD_VALUES = [
  null, undefined, true, -0, 0, 1, -1, 1.5, 0.1, 2 ** 31, 2 ** 32, 1e39, 1e-50, Number.NaN, -1n, 2n ** 64n,
  "", "1", "-0", "a\ud800", 'é山\u2028\x7f"😀', "a long string that is not copied into the buffer",
  [], [1], {}, new Date(0), { case: "x", value: 1 }, new ArrayBuffer(2), Float32Array.of(1.5),
  new Map([[1, 1], ["1", 1]]), new Map([["\ud800", 1], ["\ud801", 2]]),
];
const ODD_RUNS = [[], [[]], [[8, 1]], [[16, 5]], [[0xf8, 7, 1]], [[0xf8, 7], [1]], [[0xf8]], [[0xfb, 7, 0xfc, 7]]];
const SCRAPS = [...'"\\,:{}[]01-.e \n\0', "null", "1e2", '"1"', "NaN", "\\ud800", "999999999999999"];
const choices = fc.infiniteStream(fc.noBias(fc.nat())).map((stream) => (limit) => stream.next().value % limit);

/** The value with some of its parts in other forms, which `encode` may take or refuse. */
function disturb(value, below) {
  if (below(14) === 0) return ODD_VALUES[below(ODD_VALUES.length)];
  if (typeof value === "bigint") return [value, `${value}`, Number(value)][below(3)];
  if (Array.isArray(value)) return value.map((item) => disturb(item, below));
  if (value instanceof Map) return new Map([...value].map((entry) => entry.map((part) => disturb(part, below))));
  if (value.constructor !== Object) return value;
  if ("case" in value) return { case: value.case, value: disturb(value.value, below) };
  const message = below(8) === 0 ? new (class Instance {})() : {};
  for (const key in value) message[key] = disturb(value[key], below);
  if (below(6) === 0) message.$unknown = ODD_RUNS[below(ODD_RUNS.length)].map((run) => Uint8Array.from(run));
  if (below(40) === 0) message.stray = 1;
  return message;
}

test("a value prints as it does after encode and decode, or is refused as encode refuses it", () => {
  const property = fc.property(randomSchemaWithValues(4), choices, ({ type, values }, below) => {
    for (const value of values.map((value) => disturb(value, below))) {
      const maxDepth = below(4) === 0 ? below(3) : 100;
      const limits = { maxDepth, allowPartial: true };
      const options = { maxDepth, indent: below(3), emitDefaults: below(2) === 0 };
      for (const print of [toJson, toText]) {
        const expected = outcome(() => print(type, type.decode(type.encode(value, limits), limits), options));
        expect(outcome(() => print(type, value, options))).toEqual(expected);
      }
    }
  });
  fc.assert(property, { numRuns: 100 });
});

test("a map counts as a level of nesting, as it does for encode", () => {
  const type = parseProto('syntax = "proto3"; message M { map<int32, M> inner = 1; }').message("M");
  const nested = (levels) => (levels === 0 ? {} : { inner: new Map([[1, nested(levels - 1)]]) });
  for (const print of [toJson, toText]) {
    for (const levels of [49, 50]) expect(print(type, nested(levels)).match(/inner/g)).toHaveLength(levels);
    expect(outcome(() => print(type, nested(51)))).toMatchObject({ name: "WireError", code: "too-deep" });
  }
});

test("a wrapper's own encode runs", () => {
  const type = parseProto('syntax = "proto3"; message M { int32 n = 1; }').message("M");
  const wrapper = { name: "M", fields: type.fields, decode: type.decode, encode: (n) => type.encode({ n }) };
  expect([toJson(wrapper, 7), toText(wrapper, 7)]).toEqual(['{"n":7}', "n: 7\n"]);
});

test("damaged JSON is read straight into messages as it is by way of a tree, which a byte-order mark forces", () => {
  const property = fc.property(randomSchemaWithValues(4), choices, ({ type, values }, below) => {
    for (const json of values.map((value) => toJson(type, value, { indent: below(2) }))) {
      const at = below(json.length);
      for (const text of [json, json.slice(0, at) + SCRAPS[below(SCRAPS.length)] + json.slice(at + below(3))]) {
        expect(outcome(() => fromJson(type, text))).toEqual(outcome(() => fromJson(type, `\ufeff${text}`)));
      }
    }
  });
  fc.assert(property, { numRuns: 100 });
});

test("rounding a float by arithmetic finds the digits that toPrecision finds", () => {
  const property = fc.property(fc.integer({ min: 1, max: 2 ** 24 }), fc.nat(40), (mantissa, shift) => {
    const float = mantissa / 2 ** shift;
    const candidates = Array.from({ length: 9 }, (_, index) => Number(float.toPrecision(index + 1)));
    expect(shortestFloat(float)).toBe(candidates.find((short) => Math.fround(short) === float));
  });
  fc.assert(property, { numRuns: 3000 });
});

describe("a large message in pieces", () => {
  const Tree = parseProto(`syntax = "proto2"; import "google/protobuf/timestamp.proto";
    message Tree {
      optional string name = 1;
      repeated Tree children = 2;
      optional Tree first = 3;
      repeated float weights = 4 [packed = true];
      map<int32, string> labels = 5;
      repeated google.protobuf.Timestamp times = 6;
      repeated Leaf leaves = 7;
    }
    message Leaf { required int32 n = 1; }`).message("Tree");
  const many = (make) => Array.from({ length: 6000 }, (_, index) => make(index));
  const wide = {
    name: "é",
    children: many((index) => ({ name: `山 ${index}` })),
    weights: many((index) => index / 7),
    labels: new Map(many((index) => [-index, "label"])),
    times: many((seconds) => ({ seconds })),
    $unknown: [Uint8Array.of(0xf8, 7, 1)],
  };
  const part = Tree.encode({ ...wide, first: wide, children: [{}, wide, {}] });
  const bytes = Buffer.concat([part, part]);

  function piecesOf(input, stream, warnings = []) {
    return [...printInPieces(Tree, input, stream, (error) => warnings.push(error.message))];
  }

  test.each([
    ["text", streamText, (value) => toText(Tree, value)],
    ["JSON", (contents) => streamJson(Tree, contents, { indent: 2 }), (value) => toJson(Tree, value, { indent: 2 })],
  ])("is the same %s, with copies of its fields merged", (_, stream, print) => {
    const pieces = piecesOf(bytes, stream).map((piece) => Buffer.from(piece));
    expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThan(100_000);
    expect(`${Buffer.concat(pieces)}` === print(Tree.decode(bytes))).toBe(true);
  });

  test("warns once of missing fields", () => {
    const warnings = [];
    piecesOf(
      Tree.encode({ leaves: [...many(() => ({})), ...many(() => ({}))], first: wide }, { allowPartial: true }),
      streamText,
      warnings,
    );
    expect(warnings).toEqual(["field Leaf.n: this required field is missing"]);
  });

  test("names damage by its place in the whole", () => {
    const damaged = Buffer.concat([part, Uint8Array.of(0x12, 2, 0x0a, 5)]);
    const { path, reason } = outcome(() => Tree.decode(damaged));
    expect(path).toBe("children[3].name");
    expect(outcome(() => piecesOf(damaged, streamText))).toMatchObject({ path, reason });
  });
});

test("text that a getter slips into a checked list of numbers is not printed", () => {
  const Outer = parseProto(
    'syntax = "proto3"; message M { int32 a = 1; M inner = 2; repeated int32 list = 3; }',
  ).message("M");
  for (const print of [toJson, toText]) {
    const list = [1];
    const inner = {
      get a() {
        return list.push("stray");
      },
    };
    expect(print(Outer, { list, inner })).toBe(print(Outer, { list: [1], inner: { a: 2 } }));
  }
});
