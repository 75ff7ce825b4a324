import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { fromHex, toHex } from "barewire";
import { RequestEnvelope } from "barewire/envelope";
import {
  assemble,
  decodeRaw,
  diff,
  disassemble,
  edit,
  encodeField,
  encodeRaw,
  explain,
  formatBytes,
  formatDiff,
  formatExplanation,
  fromNumberedJson,
  InspectError,
  inferSchema,
  openInput,
  toNumberedJson,
  unwrapFrames,
  verifyVectors,
  wrapFrames,
} from "barewire/inspect";
import { parseProto } from "barewire/schema";
import { assertHas, config, failure, readStored, shop } from "./support.js";

const inspectError = failure(InspectError, "InspectError");
const Note = shop.message("Note");
const note = fromHex("0a026869 1003");

// The codec is a positional argument, and the options follow it.
const tree = explain(note, Note, config);
assertHas(tree, { size: 6, type: "shop.v1.Note", error: undefined });
assertHas(tree.fields[0], {
  number: 1,
  wireType: "LEN",
  offset: 0,
  size: 4,
  length: 2,
  name: "text",
  type: "string",
  value: "hi",
});
assertHas(tree.fields[0].hex, { tag: "0a", length: "02", value: "6869" });
assert.ok(Array.isArray(tree.fields[0].alternatives) && Array.isArray(tree.fields[0].notes));
assertHas(explain(note, undefined, { as: { 2: "sint32" }, maxDepth: 5 }).fields[1], {
  path: "2",
  type: "sint32",
  value: -2,
});
assertHas(explain(fromHex("0801 1205")).error, { code: "truncated", offset: 3 });
const envelope = RequestEnvelope.encode({ service: "MicroPayment", method: "getStatus", body: fromHex("0a030a0101") });
assert.equal(explain(envelope, RequestEnvelope).fields[2].fields[0].name, "intent_id");
for (const options of [undefined, config, { bits: true }, { sizes: true }, { color: true }])
  assert.match(formatExplanation(tree, options), /text/);

assertHas(diff(note, note), { verdict: "same-bytes", differences: [] });
for (const [a, b, type, verdict, reason] of [
  ["0a0161", "0a0161 1000", undefined, "undecided", "default"],
  ["0a0161", "0a0161 1000", Note, "same-meaning", "default"],
  ["0a0161 1001", "1001 0a0161", Note, "same-meaning", "order"],
  ["1001", "108100", undefined, "same-meaning", "padding"],
  ["1001", "1002 1001", Note, "same-meaning", "duplicate"],
  ["0801 1801 1802", "0801 1a020102", shop.message("Record"), "same-meaning", "packing"],
  ["1001", "1002", Note, "different", "value"],
]) {
  const result = diff(fromHex(a), fromHex(b), type);
  assert.equal(result.verdict, verdict);
  assertHas(result.differences[0], { reason, effect: verdict });
}
assert.equal(diff(note, fromHex("0a026869"), Note).differences[0].path, "count");
assert.match(formatDiff(diff(note, fromHex("0a026869"), Note)), /count/);

assert.equal(toHex(edit(note, "count", { set: 5 }, Note)), "0a0268691005");
assert.equal(toHex(edit(note, "2", { set: "-5", type: "sint32" })), "0a0268691009");
assert.equal(toHex(edit(note, "3", { add: "a", type: "string" })), "0a02686910031a0161");
assert.equal(toHex(edit(fromHex("0801 0802"), "1[1]", { remove: true })), "0801");
assert.equal(toHex(edit(fromHex("188100 0a021003"), "1.2", { set: 300 })), "1881000a0310ac02");

assert.equal(toHex(encodeField(1, "int", ["1", "2"])), "0a020102");
assert.equal(toHex(encodeField(1, "bool", ["false"], { ...config, zero: true })), "0800");
assert.equal(toHex(wrapFrames(note, config)), "00000000060a0268691003");
assert.equal(
  toHex(await unwrapFrames(wrapFrames(fromHex("0a01610a0162"), { stream: true }), { ...config, stream: true, tag: 2 })),
  "120161120162",
);
for (const [format, text] of Object.entries({
  hex: "089601",
  base64: "CJYB",
  base64url: "CJYB",
  base58: "3tGY",
  decimal: "[8, 150, 1]",
})) {
  assert.equal(formatBytes(fromHex("089601"), format), text);
  assert.deepEqual((await openInput(text, { format })).messages.map(toHex), ["089601"]);
}
for (const [format, data] of Object.entries({
  binary: note,
  hex: "0a 02 68 69 10 03",
  dump: "00000000: 0a02 6869 1003                           ..hi..\n",
  escapes: String.raw`"\x0a\x02hi\x10\x03"`,
  gzip: gzipSync(note),
  grpc: wrapFrames(note),
  delimited: fromHex("06 0a0268691003"),
})) {
  assert.deepEqual((await openInput(data, { format })).messages.map(toHex), [toHex(note)]);
  assert.deepEqual((await openInput(data, config)).messages.map(toHex), [toHex(note)]);
}
assertHas(await openInput("000000000108", { expect: "bytes" }), {
  messages: [fromHex("000000000108")],
  detected: ["hex"],
});

assert.deepEqual([note, note].map(decodeRaw), Array(2).fill("1 {\n  13: 105\n}\n2: 3\n"));
assert.equal(toHex(encodeRaw('1: 20  2: "USDRUB"  3 { 1: 1.5f }')), "081412065553445255421a050d0000c03f");
assert.equal(toHex(assemble('1: -2z  2: {"hi"}  4: {1 2 3}')), "0803120268692203010203");
const samples = [note, fromHex("0881001205")];
assert.deepEqual(samples.map(disassemble).map(assemble), samples);
const typedef = { 1: { type: "string", name: "text" }, 2: { type: "int" } };
assertHas(JSON.parse(toNumberedJson(note, typedef)).message, { text: "hi", 2: 3 });
assert.deepEqual(
  [fromNumberedJson(toNumberedJson(note)), fromNumberedJson('{"text": "hi", "2": 3}', typedef)],
  [note, note],
);
const Inferred = parseProto(inferSchema([note], { ...config, name: "Guess" })).message("Guess");
assert.deepEqual(Inferred.encode(Inferred.decode(note)), note);
assert.match(inferSchema([note], { format: "typescript" }), /message\(/);

const file = readStored("vectors.json");
for (const results of [
  verifyVectors(file, { ...config, types: shop, type: Note }),
  verifyVectors(JSON.parse(file), { types: [shop.message("Order")], type: Note }),
])
  assert.deepEqual(
    results.map(({ name, ok, problems }) => [name, ok, problems]),
    JSON.parse(file).vectors.map(({ name }) => [name, true, []]),
  );
const [wrong] = verifyVectors({ version: 1, vectors: [{ name: "wrong", hex: "0801", protoscope: "1: 2" }] });
assert.ok(!wrong.ok && wrong.problems.length > 0);

assert.throws(() => assemble("1: {"), inspectError("invalid-text"));
await assert.rejects(openInput(note, { format: "gzip" }), inspectError("invalid-input"));
assert.throws(() => edit(note, "absent", { set: 1 }, Note), inspectError("invalid-path"));
assert.throws(() => verifyVectors("{}"), inspectError("invalid-vectors"));
assert.throws(() => formatBytes(note, "no such format"), inspectError("invalid-option"));
await assert.rejects(openInput(gzipSync(Buffer.alloc(9999)), { maxBytes: 100 }), inspectError("too-large"));
inspectError("too-deep", { message: "why" })(new InspectError("too-deep", "why"));
