import { BarewireError, enumeration, field, fromHex, message } from "barewire";
import * as inspect from "barewire/inspect";
import { parseProto } from "barewire/schema";
import { expect, test } from "vitest";
import { nest } from "./nest.ts";

const { diff, edit, explain, inferSchema, InspectError } = inspect;
const Row = message("Row", { id: field(1, "sint32"), child: field(2, () => Row) });
const bytes = fromHex("0801");
const vectors = { version: 1, vectors: [{ name: "a", hex: "0801", type: "Row", value: { id: -1 } }] };

/** Right calls of each function. */
const CALLS = {
  assemble: [["1: 1"]],
  decodeRaw: [[bytes]],
  diff: [[bytes, fromHex("0802"), { type: Row, maxDepth: 5, maxFields: 50, allowPartial: true }]],
  disassemble: [[bytes]],
  edit: [
    [bytes, "1", { set: 2, type: "sint32" }, { type: Row, maxDepth: 5, maxFields: 50, allowPartial: true }],
    [bytes, "child", { add: { id: 1 } }, Row],
    [bytes, "id", { set: 2 }, Row],
    ...["string", "bytes", "hex", "message"].map((type) => [bytes, "2", { set: "", type }]),
    [bytes, "3", { add: 1 }],
  ],
  encodeField: ["int32", "string", "bytes", "hex"].map((type) => [1, type, ["01"], { zero: true }]),
  encodeRaw: [["1: 1"]],
  explain: [
    [bytes, Row, { as: { 1: "int32" }, maxDepth: 5 }],
    [bytes, { type: Row }],
  ],
  formatBytes: [[bytes, "hex"]],
  formatDiff: [[diff(bytes, fromHex("0802"))]],
  formatExplanation: [{ bits: true, color: true }, { sizes: true }].map((options) => [explain(bytes, Row), options]),
  fromNumberedJson: [['{"1": 1}', { 1: { type: "int" } }]],
  inferSchema: [[[bytes], { format: "proto", name: "A" }]],
  makeVectors: [[Row]],
  openInput: [["0801", { format: "hex", maxBytes: 9, expect: "bytes" }]],
  toNumberedJson: [[bytes, { 1: { type: "int" } }]],
  unwrapFrames: [[fromHex("00000000020801"), { stream: true, tag: 1, maxBytes: 9 }]],
  verifyAgainst: [
    [
      vectors,
      (input) => input,
      { types: [Row], type: Row, output: "binary", timeoutMs: 999, signal: undefined, onProgress() {} },
    ],
  ],
  verifyVectors: [[vectors, { types: [Row], type: Row }]],
  wrapFrames: [[fromHex("0a00"), { stream: true }]],
};

const detached = new Uint8Array(4);
structuredClone(detached.buffer, { transfer: [detached.buffer] });
const circular = { self: {} };
circular.self = circular;
// biome-ignore format: a row for each kind
const WRONG = [
  undefined, null, true, 0, -1, 1.5, Number.NaN, Number.POSITIVE_INFINITY, 1n, "", "x", Symbol("x"), () => {},
  {}, Object.create(null), circular, [], [null], [{}], new Map([[1, 2]]), new Date(0),
  detached, detached.buffer, new Proxy(bytes, {}), bytes,
  Row, { name: "Half", decode: Row.decode }, enumeration("E", { A: 0 }), parseProto("message M {}"),
];

/** The value with a wrong one in its own place, or in the place of any one of its parts. */
function* spoil(value) {
  yield* WRONG;
  if (value?.constructor !== Object && !Array.isArray(value)) return;
  for (const key of Object.keys(value)) {
    for (const part of spoil(value[key])) yield Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: part });
  }
}

test("every function has a right call here", () => {
  expect(Object.keys(inspect).sort()).toEqual(["InspectError", ...Object.keys(CALLS)]);
});

test.each(Object.entries(CALLS))("%s works or throws our own error, whatever it is given", async (name, calls) => {
  const call = Reflect.get(inspect, name);
  const foreign = new Set();
  for (const right of calls) {
    await call(...right);
    for (const [index, argument] of right.entries()) {
      for (const wrong of spoil(argument)) {
        try {
          await call(...right.with(index, wrong));
        } catch (error) {
          if (!(error instanceof BarewireError)) foreign.add(error.stack.split("\n", 4).join());
        }
      }
    }
  }
  expect([...foreign]).toEqual([]);
});

test.each([
  [() => edit(bytes, "1", "x"), "expected a change"],
  [() => explain(bytes, { maxDepth: Number.NaN }), "maxDepth must be a number of 0 or more"],
  [() => diff(bytes, bytes, { maxDepth: Number.NaN }), "maxDepth must be a number of 0 or more"],
  [() => explain(bytes, parseProto("message M {}")), "expected a codec"],
  [() => diff(bytes, bytes, { type: "Row" }), "expected a codec"],
  [() => explain(bytes, { types: [Row] }), 'did you mean "type"'],
  [() => explain(bytes, Row, { type: message("Other", {}) }), "two types"],
  [() => explain(detached), "detached"],
])("%s is refused", (call, cause) => {
  expect(call).toThrow(cause);
});

test("the codec may be an option or an argument, and may be a wrapper", () => {
  const wrapper = { name: Row.name, fields: Row.fields, encode: Row.encode, decode: Row.decode };
  const run = (type) => [
    explain(bytes, type),
    diff(bytes, fromHex("1200"), type),
    edit(bytes, "child.id", { set: 1 }, type),
  ];
  for (const type of [{ type: Row }, { type: Row, types: [] }, wrapper, { type: wrapper }]) {
    expect(run(type)).toEqual(run(Row));
  }
  expect(explain(bytes, Row, { types: [], type: "module" })).toEqual(explain(bytes, Row));
  expect(explain(bytes, { as: { 1: "sint32" } }).fields[0].value).toBe(-1);
});

test("a limit is in the error as data", async () => {
  const deep = nest(3, "message", bytes);
  const limit = { option: "maxDepth", value: 2 };
  expect(() => diff(deep, bytes, { type: Row, maxDepth: 2 })).toThrow(expect.objectContaining({ limit }));
  expect(() => edit(deep, "2.2.2.1", { set: 1 }, { maxDepth: 2 })).toThrow(expect.objectContaining({ limit }));
  const dump = `00000000  ${"00 ".repeat(16)}\n*\n00001000\n`;
  const error = await inspect.openInput(dump, { maxBytes: 99 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InspectError);
  expect(error.limit).toEqual({ option: "maxBytes", value: 99 });
});

test.each([90, 91, 95, 100])("what is guessed about 10 messages round %i groups can be read back", (groups) => {
  const sample = nest(10, "message", nest(groups, "group", bytes));
  const Inferred = parseProto(inferSchema([sample])).message("Message");
  expect(Inferred.encode(Inferred.decode(sample))).toEqual(sample);
  expect(inspect.fromNumberedJson(inspect.toNumberedJson(sample))).toEqual(sample);
  expect(inspect.assemble(inspect.disassemble(sample))).toEqual(sample);
});
