import { readdirSync, readFileSync } from "node:fs";
import { CodeScanned, ServerPing } from "@code-wallet/rpc";
import { field, map, message, toHex } from "barewire";
import { verifyVectors } from "barewire/inspect";
import { parseProto } from "barewire/schema";
import { expect, test } from "vitest";

const Row = message("Row", { userId: field(1, "uint64"), totals: map(2, "bool", "double") });
const file = (vector, version = 1) => ({ version, vectors: [{ name: "a", ...vector }] });
const problemsOf = (vector, version = 1) =>
  verifyVectors(file(vector, version), { types: [Row] })[0].problems.join("\n");

const OTHER_DATA = ["code-webhook.json", "pasted-forms.json", "printed-bytes.json", "printed-elsewhere.json"];

test.each(readdirSync("test/vectors").filter((name) => !OTHER_DATA.includes(name)))("our own %s passes", (name) => {
  const results = verifyVectors(readFileSync(`test/vectors/${name}`, "utf8"));
  expect(results.length).toBeGreaterThan(10);
  expect(results.filter(({ ok }) => !ok)).toEqual([]);
});

test("a value is read as the official SDK's ProtoJSON is", () => {
  const values = [
    ["code.CodeScanned", CodeScanned, { timestamp: "2025-01-31T12:00:00.250Z" }],
    ["code.CodeScanned", CodeScanned, { timestamp: "2025-01-31T12:00:00+02:00" }],
    ["code.ServerPing", ServerPing, { ping_delay: "-1.5s" }],
  ];
  for (const [type, peer, value] of values) {
    expect(problemsOf({ type, value, hex: toHex(peer.fromJson(value).toBinary()) })).toBe("");
  }
});

test("a 64-bit number in the file's text stays exact, after a byte-order mark too", () => {
  const text =
    '\ufeff{"version":1,"vectors":[{"name":"a","hex":"08 8180808080808010","type":"Row","value":{"user_id":9007199254740993}}]}';
  expect(verifyVectors(text, { types: [Row] })).toEqual([{ name: "a", ok: true, problems: [] }]);
});

test.each([
  [{ hex: "089601", protoscope: "1: 151" }, "field 1: expected the value to be 150, but got 151"],
  [{ hex: "088100", decodeRaw: "1: 1" }, "field 1: a varint is longer"],
  [{ hex: "0800", type: "Row", value: {} }, "the default value"],
  [{ hex: "", type: "Row", value: { totals: { true: "NaN" } } }, "field totals[true]: "],
  [{ hex: "0801", type: "Row", value: { userid: 1 } }, 'did you mean "userId"'],
  [{ hex: "0801", type: "Row", value: { userId: -1 } }, "value.userId: expected an integer"],
  [{ hex: "", type: "CodeScanned", value: { timestamp: "2025-02-30T00:00:00Z" } }, "expected a time"],
  [{ hex: "0801", type: "Nope", value: {} }, "there is no type"],
  [{ hex: "080", protoscope: "" }, "invalid hex"],
])("%j fails with its cause", (vector, cause) => {
  expect(problemsOf(vector)).toContain(cause);
});

test.each([
  [{ version: 1, vectors: [] }, "no vectors"],
  [{ version: 3, vectors: [] }, '"version": 1 or 2'],
  [file({ hex: "", type: "Row", protoscope: "", valu: {} }), 'did you mean "value"'],
  [file({ hex: "", protoscope: "", typ: "Row" }), 'did you mean "type"'],
  [file({ hex: "", type: "Row", value: { userId: () => 1 } }), "holds a function, which has no JSON form"],
  [file({ hex: "", type: "Row", value: { at: new Date(Number.NaN) } }), "holds a Date, which has no JSON form"],
  [file({ hex: "08", error: true }), '"error" needs "version": 2'],
  [file({ hex: "", protoscope: "", eror: true }, 2), 'did you mean "error"'],
  [file({ hex: "", protoscope: "", txt: "" }, 2), 'did you mean "text"'],
  [file({ hex: "08", error: "yes" }, 2), "true or false"],
  [file({ hex: "08", error: false }, 2), "needs its content"],
  [file({ hex: "", protoscope: "", match: "loose" }, 2), '"bytes" or "meaning"'],
  [file({ hex: "08", type: "Row", error: true, text: "" }, 2), 'can have no "value" or "text"'],
  [file({ hex: "", text: "" }, 2), "no default type"],
  [file({ hex: "08" }), "needs its content"],
  [file({ hex: "", protoscope: "", decode_raw: "1: 1" }), 'did you mean "decodeRaw"'],
])("the file %j is refused", (json, cause) => {
  expect(() => verifyVectors(json)).toThrow(cause);
});

const Mixed = message("Mixed", { p: field(1, "double"), m: map(2, "int64", "int32"), b: field(3, "bytes") });

test.each([
  [{ p: Number.NaN }, "09000000000000f87f"],
  [{ p: Number.NEGATIVE_INFINITY }, "09000000000000f0ff"],
  [{ p: -0 }, "090000000000000080"],
  [{ m: new Map([[1n, 2n]]) }, "120408011002"],
  [{ b: Buffer.of(1, 2) }, "1a020102"],
])("the value %o of an object is not lost", (value, hex) => {
  const passes = (hex) => verifyVectors(file({ hex, value }), { type: Mixed })[0].ok;
  expect([passes(hex), passes("")]).toEqual([true, false]);
});

test("a schema's only message is the default type", () => {
  const types = parseProto('syntax = "proto3"; import "google/protobuf/empty.proto"; message A { int32 a = 1; }');
  expect(verifyVectors(file({ hex: "0801", value: { a: 1 } }), { types })[0].ok).toBe(true);
});

test("in version 1, the keys of version 2 are the author's own", () => {
  expect(problemsOf({ hex: "0801", protoscope: "1: 1", type: "Nope", error: true, text: 1, match: 2 })).toBe("");
});

const ONE = "11000000000000f03f";
const [FALSE_KEY, TRUE_KEY] = [`120b0800${ONE}`, `120b0801${ONE}`];
const BOTH = "totals { key: false value: 1 } totals { key: true value: 1 }";

test.each([
  [{ hex: "0801", text: "user_id: 1" }, /^$/],
  [{ hex: "0801", text: "user_id: 2" }, /encoding the text.*field user_id: expected the value to be 1, but got 2/s],
  [{ hex: "0801", text: "id: 1" }, /line 1/],
  [{ hex: "0880", error: true, protoscope: "1:VARINT `80`" }, /^$/],
  [{ hex: "120180", error: true }, /^$/],
  [{ hex: "0801", error: true }, /must be rejected, but it is a valid Row/],
  [{ hex: "080", error: true }, /invalid hex/],
  [{ hex: "08", error: true, type: "Nope" }, /there is no type/],
  [{ hex: "120180", type: "Row", protoscope: "2: {`80`}" }, /offset 2/],
  [{ hex: TRUE_KEY + FALSE_KEY, text: BOTH }, /totals: the entries are in a different order/],
  [{ hex: TRUE_KEY + FALSE_KEY, text: BOTH, match: "meaning" }, /^$/],
  [{ hex: TRUE_KEY, text: BOTH, match: "meaning" }, /totals\[false\]: .*this key/],
])("in version 2, %j gives %s", (vector, problems) => {
  expect(problemsOf(vector, 2)).toMatch(problems);
});
