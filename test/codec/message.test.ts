import { runInNewContext } from "node:vm";
import {
  type Codec,
  enumeration,
  field,
  fromHex,
  map,
  message,
  oneof,
  optional,
  repeated,
  required,
  toHex,
} from "barewire";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { nestedGroups, nestedMessages, refusal } from "../helpers/wire.ts";

const Pair = message("Pair", { a: optional(1, "int32"), b: optional(2, "int32") });
const Plain = message("Plain", { text: field(3, "string"), big: field(1, "int64"), data: field(2, "bytes") });
const Holder = message("Holder", { pair: field(1, Pair), count: optional(2, "uint32") });
const Lists = message("Lists", { tight: repeated(1, "sint32"), loose: repeated(2, "sint32", { packed: false }) });
const Pairs = message("Pairs", { pairs: repeated(1, Pair) });
const Scores = message("Scores", { scores: map(1, "string", "int64") });
const Choice = message("Choice", {
  pick: oneof({ low: field(1, "int32"), high: field(3, Pair), top: field(4, Pair) }),
  between: field(2, "int32"),
});
const Size = enumeration("Size", { SMALL: 1, LARGE: 2 }, { closed: true });
const Closed = message("Closed", { one: optional(1, Size), many: repeated(2, Size), byId: map(3, "int32", Size) });
const Both = message("Both", { a: required(1, "int32"), b: required(2, "int32") });
const Strict = message("Strict", { both: field(1, Both) });
const Tree = message("Tree", { child: field(1, () => Tree) });
const Inherited = message("Inherited", {
  constructor: optional(1, "int32"),
  valueOf: oneof({ x: field(2, "int32"), y: field(4, "int32") }),
  toString: field(3, Pair),
});

const unknown = (...runs: string[]) => ({ $unknown: runs.map(fromHex) });
const mapOf = (...entries: [unknown, unknown][]) => new Map(entries);

// biome-ignore format: a row for each case
describe.each<[name: string, Codec, hex: string, value: object, reencoded?: string]>([
  ["absent scalars are defaults", Plain, "", { big: 0n, data: new Uint8Array(0), text: "" }],
  ["fields come in any order", Plain, "1a0161 0801 120100", { big: 1n, data: fromHex("00"), text: "a" }, "0801 120100 1a0161"],
  ["absent explicit fields are left out", Holder, "", {}],
  ["an empty message and an explicit zero are present", Holder, "0a00 1000", { pair: {}, count: 0 }],
  ["the last scalar wins", Pair, "0801 1002 0803", { a: 3, b: 2 }, "0803 1002"],
  ["absent lists are empty", Lists, "", { tight: [], loose: [] }],
  ["lists are read packed or not", Lists, "0801 12020304 0802", { tight: [-1, 1], loose: [-2, 2] }, "0a020102 1003 1004"],
  ["list elements do not merge", Pairs, "0a020801 0a021002", { pairs: [{ a: 1 }, { b: 2 }] }],
  ["a map keeps its order", Scores, "0a050a01621001 0a050a01611000", { scores: mapOf(["b", 1n], ["a", 0n]) }],
  ["a map's last value wins", Scores, "0a050a01611001 0a0510020a0161", { scores: mapOf(["a", 2n]) }, "0a050a01611002"],
  ["an empty entry is two defaults", Scores, "0a00", { scores: mapOf(["", 0n]) }, "0a040a001000"],
  ["a oneof's low member comes first", Choice, "0800 1005", { pick: { case: "low", value: 0 }, between: 5 }],
  ["a oneof's high member comes last", Choice, "1005 1a00", { pick: { case: "high", value: {} }, between: 5 }],
  ["a oneof's last member wins", Choice, "1a00 0807", { pick: { case: "low", value: 7 }, between: 0 }, "0807"],
  ["a oneof member merges with itself", Choice, "1a020801 1a021002",
    { pick: { case: "high", value: { a: 1, b: 2 } }, between: 0 }, "1a0408011002"],
  ["another member ends the merging", Choice, "1a020801 22020802 1a021002",
    { pick: { case: "high", value: { b: 2 } }, between: 0 }, "1a021002"],
  ["a closed enum sets a strange number aside", Closed, "0801 0809",
    { one: 1, many: [], byId: mapOf(), ...unknown("0809") }],
  ["also from a list", Closed, "1203010902 1008",
    { many: [1, 2], byId: mapOf(), ...unknown("1009", "1008") }, "12020102 1009 1008"],
  ["and with its whole map entry", Closed, "1a0408011009", { many: [], byId: mapOf(), ...unknown("1a0408011009") }],
  ["a later copy completes required fields", Strict, "0a020800 0a021002", { both: { a: 0, b: 2 } }, "0a0408001002"],
  ["a message holds its own type", Tree, "0a020a00", { child: { child: {} } }],
  ["unknown fields go last, in order", Pair, "1801 0801 23080124", { a: 1, ...unknown("1801", "23080124") }, "0801 1801 23080124"],
  ["unknown fields stay in their message, through a merge", Holder, "0a021801 0a021802",
    { pair: unknown("1801", "1802") }, "0a0418011802"],
  ["another wire type is an unknown field", Holder, "0801 120107", unknown("0801120107")],
  ["also in a list", Lists, "0d01000000", { tight: [], loose: [], ...unknown("0d01000000") }],
  ["inherited names are absent", Inherited, "", { constructor: undefined, valueOf: undefined, toString: undefined }],
  ["inherited names hold values", Inherited, "0801 1002 1a00", { constructor: 1, valueOf: { case: "x", value: 2 }, toString: {} }],
])("%s", (_, Type, hex, value, reencoded = hex) => {
  test("decode", () => expect({ ...Type.decode(fromHex(hex)) }).toEqual(value));
  test("encode", () => expect(Type.encode(value)).toEqual(fromHex(reencoded)));
});

class Computed {
  get a(): number {
    return 1;
  }
}

test.each<[string, Codec, object, string]>([
  ["null and undefined as absent", Pair, { a: null, b: undefined, $unknown: null }, ""],
  ["a default in any form as absent", Plain, { big: "0", data: new ArrayBuffer(0) }, ""],
  ["a typed array", Lists, { tight: Int32Array.of(-1) }, "0a0101"],
  ["a class's getters", Pair, new Computed(), "0801"],
  ["an object with no prototype", Pair, Object.assign(Object.create(null), { b: 1 }), "1001"],
  ["another realm's values", Scores, runInNewContext('({ scores: new Map([["", 1]]) })'), "0a040a001001"],
  ["an object that only inherits a field's name", Inherited, {}, ""],
])("encode takes %s", (_, Type, value, hex) => {
  expect(toHex(Type.encode(value))).toBe(hex);
});

// biome-ignore format: a row for each case
test.each<[Codec, unknown, string, string, RegExp]>([
  [Holder, { cuont: 1 }, "unknown-key", "", /Holder has no field "cuont"; did you mean "count"/],
  [Closed, { by_id: mapOf() }, "unknown-key", "", /did you mean "byId"/],
  [Holder, { pair: { elephant: 1 } }, "unknown-key", "pair", /"elephant"$/],
  [Pair, { constructor: 1 }, "unknown-key", "", /"constructor"/],
  [Pair, { "\u009b\u202e": 1 }, "unknown-key", "", /"\\u009b\\u202e"/],
  [Choice, { low: 1 }, "unknown-key", "", /write pick: \{ case: "low", value \}/],
  [Choice, { pick: { case: "mid", value: 1 } }, "invalid-value", "pick", /low, high, top/],
  [Choice, { pick: { case: "low" } }, "invalid-value", "pick", /case, value/],
  [Holder, { count: -1 }, "invalid-value", "count", /found -1/],
  [Holder, { count: "secret" }, "invalid-value", "count", /found a string$/],
  [Holder, { pair: [] }, "invalid-value", "pair", /an object for Pair/],
  [Plain, { text: 0 }, "invalid-value", "text", /a string/],
  [Pairs, { pairs: [{}, { b: 0.5 }] }, "invalid-value", "pairs[1].b", /0\.5/],
  [Pairs, { pairs: [null] }, "invalid-value", "pairs[0]", /null/],
  [Lists, { tight: 1 }, "invalid-value", "tight", /an array/],
  [Scores, { scores: [["a", 1]] }, "invalid-value", "scores", /a Map or a plain object/],
  [Scores, { scores: mapOf(["a", 2 ** 53]) }, "invalid-value", 'scores["a"]', /safe integer/],
  [Scores, { scores: mapOf(["\u009b", null]) }, "invalid-value", 'scores["\\u009b"]', /null/],
  [Closed, { one: 9 }, "invalid-value", "one", /closed enum/],
  [Closed, { many: [9] }, "invalid-value", "many[0]", /closed enum/],
  [Strict, { both: { a: 1 } }, "missing-field", "both.b", /required/],
  [Pair, { $unknown: 1 }, "invalid-value", "$unknown", /an array/],
  [Pair, { $unknown: ["0801"] }, "invalid-value", "$unknown", /bytes/],
  [Pair, undefined, "invalid-value", "", /undefined/],
  [Pair, Promise.resolve({}), "invalid-value", "", /Promise/],
])("encode refuses bad value %#", (Type, value, code, path, text) => {
  expect(refusal(() => Type.encode(value))).toMatchObject({ code, path, message: expect.stringMatching(text) });
});

test("ignoreUnknownKeys passes over stray keys at any depth", () => {
  expect(toHex(Holder.encode({ x: 1, pair: { a: 1, y: 2 } }, { ignoreUnknownKeys: true }))).toBe("0a020801");
});

test.each<[string, string, string, number | undefined, Codec]>([
  ["0a00 0a021080", "truncated", "pairs[1].b", 5, Pairs],
  ["1a01ff", "invalid-utf8", "text", 2, Plain],
  ["4a05", "truncated", "9", 1, Pair],
  ["0a010c", "unmatched-group", "pair", 2, Holder],
  ["0a020801", "missing-field", "Both.b", undefined, Strict],
])("decode refuses %s as %s at %s", (hex, code, path, offset, Type) => {
  expect(refusal(() => Type.decode(fromHex(hex)))).toMatchObject({ code, path, offset });
});

test("decoded messages share no defaults", () => {
  Lists.decode(fromHex("")).tight.push(1);
  Scores.decode(fromHex("")).scores.set("a", 1n);
  expect([Lists.decode(fromHex("")).tight.length, Scores.decode(fromHex("")).scores.size]).toEqual([0, 0]);
});

test("encode and decode work detached from their codec", () => {
  expect([{ a: 1 }, { a: 2 }].map(Pair.encode).map(Pair.decode)).toStrictEqual([{ a: 1 }, { a: 2 }]);
});

const tree = (depth: number): object => (depth === 0 ? {} : { child: tree(depth - 1) });

test.each<[string, (depth: number, options?: { maxDepth: number }) => unknown]>([
  ["encode", (depth, options) => Tree.encode(tree(depth), options)],
  ["decode", (depth, options) => Tree.decode(nestedMessages(depth), options)],
  ["decode of unknown groups", (depth, options) => Pair.decode(nestedGroups(depth), options)],
])("%s goes 100 deep, or as deep as maxDepth says", (_, run) => {
  expect(() => run(100)).not.toThrow();
  expect(refusal(() => run(101)).code).toBe("too-deep");
  expect(() => run(101, { maxDepth: 101 })).not.toThrow();
});

test("a value that holds itself is refused", () => {
  const loop = { child: {} };
  loop.child = loop;
  expect(refusal(() => Tree.encode(loop)).code).toBe("too-deep");
});

test("a codec lists its fields in number order", () => {
  expect(Choice.fields.slice(0, 3)).toMatchObject([
    { number: 1, key: "low", label: "optional", type: "int32", oneof: "pick" },
    { number: 2, key: "between", label: "implicit", oneof: undefined },
    { number: 3, key: "high", type: Pair },
  ]);
  expect(Closed.fields[2]).toMatchObject({ key: "byId", name: "by_id", label: "map", keyType: "int32", type: Size });
});

test.each([
  ["number 0", { a: field(0, "bool") }, /a number from 1/],
  ["a number over the maximum", { a: field(2 ** 29, "bool") }, /a number from 1/],
  ["a bare type name", { a: "bool" }, /a number from 1/],
  ["a number used twice", { b: field(1, "bool"), k: oneof({ a: field(1, "bool") }) }, /taken by "b"/],
  ["an unknown type", { a: field(1, "int") }, /a scalar type/],
  ["a codec that is not defined yet", { a: field(1, undefined) }, /a scalar type/],
  ["a float as a map key", { a: map(1, "float", "bool") }, /map key/],
  ["a list in a oneof", { k: oneof({ a: repeated(1, "bool") }) }, /oneof cannot hold/],
  ["a reserved oneof key", { $unknown: oneof({ a: field(1, "bool") }) }, /reserved/],
  ["a plain field whose closed enum does not start at 0", { a: field(1, Size) }, /optional/],
])("a declaration with %s is refused", (_, fields, text) => {
  const error = refusal(() => message("Bad", fields).encode({}));
  expect(error).toMatchObject({ code: "invalid-declaration", path: "Bad.a", message: expect.stringMatching(text) });
});

test("the order of an object's keys never changes the bytes, whatever order came before", () => {
  const declare = () => {
    const Node = message("Node", {
      a: field(1, "string"),
      pick: oneof({ low: field(2, "bool"), high: field(5, "bool") }),
      next: field(3, () => Node),
      list: repeated(4, "sint32"),
    });
    return Node;
  };
  const parts = (pick) => [
    ["a", "x"],
    ["pick", { case: pick, value: false }],
    ["next", { list: [1], a: "y" }],
    ["list", [-1]],
  ];
  const expected = { low: "0a017810001a060a0179220102220101", high: "0a01781a060a01792201022201012800" };
  const orders = fc
    .constantFrom("low", "high")
    .chain((pick) => fc.tuple(fc.constant(pick), fc.shuffledSubarray(parts(pick), { minLength: 4 })));
  const property = fc.property(fc.array(orders, { minLength: 1 }), (list) => {
    const Node = declare();
    for (const [pick, entries] of list) expect(toHex(Node.encode(Object.fromEntries(entries)))).toBe(expected[pick]);
  });
  fc.assert(property, { numRuns: 300 });
});

test("a key that is no field is refused even if it holds nothing, from the first call on", () => {
  const Named = message("Named", { name: field(1, "string") });
  for (const _ of [1, 2]) expect(() => Named.encode({ nmae: undefined })).toThrow('did you mean "name"');
});
