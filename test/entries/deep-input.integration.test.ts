// Every public function that walks a value or text must answer deep or circular input with our own error.
import { resolve } from "node:path";
import * as core from "barewire";
import * as compiling from "barewire/compile";
import * as inspect from "barewire/inspect";
import * as schemas from "barewire/schema";
import * as wkt from "barewire/wkt";
import { describe, expect, test } from "vitest";
import { entries } from "../../tsup.config.ts";

const { BarewireError, encodeVarint, field, map, message, optional, Reader, required, Writer } = core;

const DEEPEST = 100_000;
/** The stack ends among these, at a depth that differs by function and by runtime. */
const NEAR_THE_END = [1200, 2000, 4000];
const RAISED = { maxDepth: 10 * DEEPEST };

const Tree = message("Tree", { a: field(1, () => Tree), id: optional(2, "int32"), m: map(3, "string", () => Tree) });
const Grouped = message("Grouped", { a: field(1, () => Grouped, { group: true }), id: required(2, "int32") });
const Compiled = compiling.compile(Tree);

/** Puts a leaf inside `levels` of `wrap`, and keeps the result. With infinite levels, the value holds itself. */
function nesting(wrap, leaf = {}) {
  const made = new Map();
  return (levels) => {
    if (made.has(levels)) return made.get(levels);
    let nested = levels === Infinity ? {} : leaf;
    if (levels === Infinity) Object.assign(nested, wrap(nested));
    else for (let level = 0; level < levels; level++) nested = wrap(nested);
    made.set(levels, nested);
    return nested;
  };
}

const object = nesting((a) => ({ a }), { id: 1 });
const maps = nesting((inner) => ({ m: new Map([["k", inner]]) }));
const struct = nesting((value) => ({ fields: { a: { kind: { case: "structValue", value } } } }));
const typedef = nesting((inner) => ({ 1: { type: "message", message_typedef: inner } }));
const [row] = inspect.explain(core.fromHex("0a00"), Tree).fields;
const explained = nesting((inner) => ({ ...row, fields: [inner] }), row);

const text = (open, leaf, close) => (levels) => open.repeat(levels) + leaf + close.repeat(levels);
const json = text('{"a":', '{"id":1}', "}");
const numbered = text("1 {", "", "}");
const vectorsOf = (value) => ({ version: 2, vectors: [{ name: "a", hex: "", type: "Tree", value }] });

/** Field 1 inside itself, around `leaf`. It is built from the inside, which takes linear time. */
function nestedBytes(levels, leaf) {
  const buffer = new Uint8Array(4 * levels + leaf.length);
  let start = buffer.length - leaf.length;
  buffer.set(leaf, start);
  for (let level = 0; level < levels; level++) {
    const length = encodeVarint(buffer.length - start);
    start -= length.length + 1;
    buffer[start] = 0x0a;
    buffer.set(length, start + 1);
  }
  return buffer.subarray(start);
}
const bytes = (levels, id = 1) => nestedBytes(levels, [0x10, id]);
const groups = (levels, id = 1) => new Uint8Array(Buffer.from(text("0b", `100${id}`, "0c")(levels), "hex"));

function throwItsError({ error }) {
  if (error) throw new BarewireError(error.code, error.message);
}

// Each row is the function's name, what it is given, and a call. A call that takes `options` can have its limit raised.
// A last item has the outcomes that are not too-deep: for `circular` input, for `deep` input, and with a `raised` limit.
const ON_VALUES = [
  ["message", "messages", (n, options) => Tree.encode(object(n), options)],
  ["message", "maps", (n, options) => Tree.encode(maps(n), options)],
  ["compile", "messages", (n, options) => Compiled.encode(object(n), options)],
  ["encodeInto", "messages", (n, options) => core.encodeInto(Tree, object(n), new Uint8Array(20_000), 0, options)],
  ["create", "messages", (n, options) => core.create(Tree, object(n), options)],
  ["clone", "maps", (n, options) => core.clone(Tree, maps(n), options)],
  ["merge", "messages", (n, options) => core.merge(Tree, {}, object(n), options)],
  ["equals", "messages", (n, options) => core.equals(Tree, { ...object(n), id: 1 }, { ...object(n), id: 2 }, options)],
  ["toStruct", "objects", (n) => wkt.toStruct(object(n)), { circular: "invalid-value" }],
  ["fromStruct", "Structs", (n) => wkt.fromStruct(struct(n))],
  ["packAny", "messages", (n) => schemas.packAny(Tree, object(n))],
  ["toJson", "messages", (n, options) => schemas.toJson(Tree, object(n), options)],
  ["toJson", "maps", (n, options) => schemas.toJson(Tree, maps(n), options)],
  ["toJsonValue", "Structs", (n, options) => schemas.toJsonValue(wkt.Struct, struct(n), options)],
  ["toText", "maps", (n, options) => schemas.toText(Tree, maps(n), options)],
  [
    "fromJsonValue",
    "messages",
    (n, options) => schemas.fromJsonValue(Tree, object(n), options),
    { circular: "invalid-json" },
  ],
  [
    "fromJsonValue",
    "Structs",
    (n, options) => schemas.fromJsonValue(wkt.Struct, object(n), options),
    { circular: "invalid-json" },
  ],
  ["formatExplanation", "fields", (n) => inspect.formatExplanation({ size: 2, fields: [explained(n)] })],
  ["toNumberedJson", "typedefs", (n) => inspect.toNumberedJson(bytes(1), typedef(n)), { circular: "invalid-input" }],
  ["fromNumberedJson", "typedefs", (n) => inspect.fromNumberedJson("{}", typedef(n)), { circular: "invalid-input" }],
  [
    "verifyVectors",
    "values",
    (n) => inspect.verifyVectors(vectorsOf(object(n)), { type: Tree }),
    { circular: "invalid-input" },
  ],
  [
    "verifyAgainst",
    "values",
    (n) => inspect.verifyAgainst(vectorsOf(object(n)), (same) => same),
    { circular: "invalid-input" },
  ],
  ["edit", "a new value", (n, options) => inspect.edit(bytes(1), "a", { set: object(n) }, { type: Tree, ...options })],
];

const ON_BYTES_AND_TEXT = [
  ["message", "bytes", (n, options) => Tree.decode(bytes(n), options)],
  ["message", "groups", (n, options) => Grouped.decode(groups(n), { allowPartial: true, ...options })],
  ["message", "unknown groups", (n, options) => wkt.Empty.decode(groups(n), options), { raised: "done" }],
  ["compile", "bytes", (n, options) => Compiled.decode(bytes(n), options)],
  ["readFields", "groups", (n, options) => core.readFields(groups(n), options)],
  [
    "Reader",
    "groups",
    (n, options) => {
      const reader = new Reader(groups(n), options);
      while (reader.next());
    },
    { raised: "done" },
  ],
  ["unpackAny", "bytes", (n) => schemas.unpackAny(Tree, { typeUrl: "a/Tree", value: bytes(n) })],
  ["fromJson", "messages", (n, options) => schemas.fromJson(Tree, json(n), options)],
  ["fromJson", "lists", (n, options) => schemas.fromJson(wkt.Value, text("[", "1", "]")(n), options)],
  ["fromText", "messages", (n, options) => schemas.fromText(Tree, text("a {", "id: 0x1", "}")(n), options)],
  [
    "fromText",
    "unknown fields",
    (n, options) => schemas.fromText(Tree, text("x {", "", "}")(n), { ignoreUnknownFields: true, ...options }),
  ],
  ["parseProto", "messages", (n) => schemas.parseProto(text("message A {", "", "}")(n))],
  ["parseProto", "options", (n) => schemas.parseProto(`option (a) = ${text("{ a ", "{}", "}")(n)};`)],
  ["explain", "bytes", (n, options) => throwItsError(inspect.explain(bytes(n), Tree, options))],
  ["explain", "groups", (n, options) => throwItsError(inspect.explain(groups(n), options))],
  ["diff", "bytes", (n, options) => inspect.diff(bytes(n), bytes(n, 2), { type: Tree, ...options })],
  ["diff", "groups", (n, options) => inspect.diff(groups(n), groups(n, 2), options)],
  ["edit", "a path", (n, options) => inspect.edit(bytes(n), `${"1.".repeat(n)}2`, { set: 2 }, { ...options })],
  ["assemble", "braces", (n) => inspect.assemble(text("1: {", "", "}")(n))],
  ["encodeRaw", "braces", (n) => inspect.encodeRaw(numbered(n))],
  ["decodeRaw", "groups", (n) => inspect.decodeRaw(groups(n))],
  ["inferSchema", "groups", (n) => inspect.inferSchema([groups(n)])],
  ["toNumberedJson", "groups", (n) => inspect.toNumberedJson(groups(n))],
  ["fromNumberedJson", "JSON", (n) => inspect.fromNumberedJson(text('{"1":', "{}", "}")(n), typedef(1))],
  ["verifyVectors", "JSON", (n) => inspect.verifyVectors(JSON.stringify(vectorsOf(0)).replace("0", json(n)))],
  [
    "loadDescriptorSet",
    "groups",
    (n) => schemas.loadDescriptorSet(new Writer().bytes(1, groups(n)).finish()),
    { deep: "invalid-descriptor" },
  ],
];

/** These show what lies below their limit as plain bytes, or never go there. */
const NEVER_TOO_DEEP = [
  ["disassemble", () => inspect.disassemble(bytes(DEEPEST))],
  ["decodeRaw", () => inspect.decodeRaw(bytes(DEEPEST))],
  ["inferSchema", () => inspect.inferSchema([bytes(DEEPEST)])],
  ["openInput", () => inspect.openInput(bytes(DEEPEST))],
  ["makeVectors", () => inspect.makeVectors(Tree)],
];

/** These take flat input, or hand their input to a codec. With a `Writer`, any recursion is the caller's own. */
const WALK_NOTHING = `
  BarewireError BytesError WireError SchemaError InspectError GrpcError EnvelopeError IntentError ServerError
  Writer fromBase58 toBase58 fromBase64 toBase64 fromHex toHex decodeVarint encodeVarint decodeDelimited encodeDelimited
  enumeration field map oneof optional repeated required messageSet enumName getOrDefault
  fromDate toDate fromMillis toMillis encodeField formatBytes formatDiff wrapFrames unwrapFrames
  createGrpcClient listServices reflect webTransport http2Transport commandTestee loadProto serve
  createSender createClient createProxy createSandbox codePaymentsJson Keypair loginIntent paymentIntent
  verifyMessage verifyWebhook`;

/** The code of our own error, or "done". Any other error fails the test. */
async function outcomeOf(call, levels, options?) {
  try {
    await call(levels, options);
    return "done";
  } catch (error) {
    if (!(error instanceof BarewireError)) throw error;
    return error.code;
  }
}

describe.each([...ON_VALUES, ...ON_BYTES_AND_TEXT])("%s of nested %s", (_name, _input, call, outcomes = {}) => {
  const { deep = "too-deep", raised = deep } = outcomes;
  const canBeRaised = call.length > 1;

  test(`gives ${deep} at 100,000 levels`, async () => {
    expect(await outcomeOf(call, DEEPEST)).toBe(deep);
    if (canBeRaised) expect(await outcomeOf(call, DEEPEST, RAISED)).toBe(raised);
  });

  test("works or gives too-deep near the stack's end", async () => {
    for (const levels of NEAR_THE_END) expect(["done", deep]).toContain(await outcomeOf(call, levels, RAISED));
  });
});

test.each(ON_VALUES.map(([name, input, call, outcomes]) => [name, input, outcomes?.circular ?? "too-deep", call]))(
  "%s of circular %s gives %s",
  async (_name, _input, code, call) => {
    for (const options of [undefined, RAISED]) expect(await outcomeOf(call, Infinity, options)).toBe(code);
  },
);

test.each(NEVER_TOO_DEEP)("%s stops at its own depth", async (_name, call) => {
  expect(await outcomeOf(call)).toBe("done");
});

test("a very long path keeps its innermost steps", () => {
  const encode = () => Tree.encode(nesting((a) => ({ a }), { id: "x" })(600), RAISED);
  expect(encode).toThrow(expect.objectContaining({ code: "invalid-value", path: `(...).${"a.".repeat(499)}id` }));
});

test("every public function is in a table, or is listed as walking nothing", async () => {
  const found = new Set();
  // Only generated code calls the runtime. test/compile/unusual-types.test.ts gives that code deep input.
  for (const file of Object.values(entries).filter((file) => file !== entries.runtime)) {
    for (const [name, value] of Object.entries(await import(resolve(file)))) {
      if (typeof value === "function") found.add(name);
    }
  }
  const tested = [...ON_VALUES, ...ON_BYTES_AND_TEXT, ...NEVER_TOO_DEEP].map(([name]) => name);
  expect([...found].sort()).toEqual([...new Set([...tested, ...WALK_NOTHING.trim().split(/\s+/)])].sort());
});
