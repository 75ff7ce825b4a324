import { readdirSync, readFileSync } from "node:fs";
import { CodeScanned, ServerPing } from "@code-wallet/rpc";
import { field, map, message, toHex } from "barewire";
import { verifyVectors } from "barewire/inspect";
import { expect, test } from "vitest";

const Row = message("Row", { userId: field(1, "uint64"), totals: map(2, "bool", "double") });
const file = (vector) => ({ version: 1, vectors: [{ name: "a", ...vector }] });
const problemsOf = (vector) => verifyVectors(file(vector), { types: [Row] })[0].problems.join("\n");

test.each(readdirSync("test/vectors").filter((name) => name !== "code-webhook.json"))("our own %s passes", (name) => {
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
  for (const [type, peer, value] of values)
    expect(problemsOf({ type, value, hex: toHex(peer.fromJson(value).toBinary()) })).toBe("");
});

test("a 64-bit number in the file's text stays exact, after a byte-order mark too", () => {
  const text =
    '\ufeff{"version":1,"vectors":[{"name":"a","hex":"08 8180808080808010","type":"Row","value":{"user_id":9007199254740993}}]}';
  expect(verifyVectors(text, { types: [Row] })).toEqual([{ name: "a", ok: true, problems: [] }]);
});

test.each([
  [{ hex: "089601", protoscope: "1: 151" }, "1: value: 150 in A, 151 in B"],
  [{ hex: "088100", decodeRaw: "1: 1" }, "1: padding"],
  [{ hex: "0800", type: "Row", value: {} }, "user_id: default"],
  [{ hex: "", type: "Row", value: { totals: { true: "NaN" } } }, "totals[true]: value"],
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
  [{ version: 2, vectors: [] }, '"version": 1'],
  [file({ hex: "08" }), "needs its content"],
  [file({ hex: "", protoscope: "", decode_raw: "1: 1" }), 'did you mean "decodeRaw"'],
])("the file %j is refused", (json, cause) => {
  expect(() => verifyVectors(json)).toThrow(cause);
});
