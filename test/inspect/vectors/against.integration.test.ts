import { createFileRegistry, fromBinary, toBinary, toJsonString } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { makeVectors, verifyAgainst } from "barewire/inspect";
import { parseProto, toJson } from "barewire/schema";
import { expect, test } from "vitest";
import { install, requireFrom } from "../../helpers/install.js";
import { failures, made, Order, only, SHOP, types } from "../../helpers/testees.ts";

const echo = (bytes) => Order.encode(Order.decode(bytes));
const problemOf = (results, name) => results.find((result) => result.name === name).problems[0];

test("barewire passes its own vectors, in both outputs", async () => {
  const progress = [];
  const results = await verifyAgainst(made, echo, { types, onProgress: (...counts) => progress.push(counts) });
  expect(results).toEqual(made.vectors.map(({ name }) => ({ name, ok: true, outcome: "passed", problems: [] })));
  expect(progress).toEqual(results.map((_, index) => [index + 1, results.length]));
  const print = (bytes) => toJson(Order, Order.decode(bytes));
  expect(await verifyAgainst(made, print, { types, output: "json" })).toEqual(results);
});

// protobuf-es skips an unknown varint of any length, keeps 32 bits of a length, reads past the end of a nested
// message, and reads a known field without looking at its wire type.
const ACCEPTED =
  /a varint of 11 bytes|a length of 2\^32$|low 32 bits are 0|^card: (a damaged copy|unknown bytes run past)/;
const REFUSED = /the number of \w+ with another wire type/;
const outcomeFor = (pattern, outcome) =>
  made.vectors.filter(({ name }) => pattern.test(name)).map(({ name }) => [name, outcome]);
const DIFFERENCES = Object.fromEntries([...outcomeFor(ACCEPTED, "accepted"), ...outcomeFor(REFUSED, "refused")]);

test.each([
  ["binary", toBinary, DIFFERENCES],
  // Its JSON loses the sign of zero.
  ["json", toJsonString, { ...DIFFERENCES, "weight: -0": "different" }],
])("protobuf-es passes with %s output, but for its real differences", async (output, write, differences) => {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, types.toDescriptorSet()));
  const testee = (bytes, name) => write(registry.getMessage(name), fromBinary(registry.getMessage(name), bytes));
  expect(failures(await verifyAgainst(made, testee, { types, output }))).toEqual(differences);
});

test("pbf's rounding is caught, by field name", async () => {
  install("bench/peers");
  const { compile, PbfReader, PbfWriter } = await import("../../../bench/peers/pbf.js");
  const { readOrder, writeOrder } = compile(requireFrom("bench/peers", "protocol-buffers-schema").parse(SHOP));
  const testee = (bytes) => {
    const writer = new PbfWriter();
    writeOrder(readOrder(new PbfReader(bytes)), writer);
    return writer.finish();
  };
  const results = await verifyAgainst(only("id: 2^32", "id: 2^53 + 1"), testee, { types });
  expect(failures(results)).toEqual({ "id: 2^53 + 1": "different" });
  expect(results[1].problems[0]).toContain(
    "field id: expected the value to be 9007199254740993, but got 9007199254740992",
  );
});

test("a zigzag that shifts in the sign bit is caught, at just the values that it breaks", async () => {
  const testee = (bytes) => {
    const order = Order.decode(bytes);
    const zigzag = (order.change << 1) ^ (order.change >> 31);
    return Order.encode({ ...order, change: (zigzag >> 1) ^ -(zigzag & 1) });
  };
  const results = await verifyAgainst(made, testee, { types });
  expect(Object.keys(failures(results))).toEqual(["change: the maximum, 2^31 - 1", "change: the minimum, -2^31"]);
  expect(problemOf(results, "change: the minimum, -2^31")).toContain(
    "field change: expected the value to be -2147483648, but got absent",
  );
});

test("a testee that forgets zigzag in both directions is caught in JSON", async () => {
  const Plain = parseProto(SHOP.replace("sint32", "int32")).message("Order");
  const print = (bytes) => toJson(Plain, Plain.decode(bytes));
  const [result] = await verifyAgainst(only("change: -1"), print, { types, output: "json" });
  expect(result.problems[0]).toContain("field change: expected the value to be -1, but got 1");
});

test("a map may come back in any order, but fields may not", async () => {
  const testee = (bytes) => {
    const { id, counts, ...rest } = Order.decode(bytes);
    return Buffer.concat([Order.encode({ ...rest, counts: new Map([...counts].reverse()) }), Order.encode({ id })]);
  };
  const results = await verifyAgainst(only("counts: several entries", "id, then change"), testee, { types });
  expect(failures(results)).toEqual({ "id, then change": "different" });
});

const refuse = () => {
  throw new Error("no");
};

test.each([
  ["copies its input", (bytes) => bytes, ["passed", "accepted"]],
  ["refuses everything", refuse, ["refused", "refused"]],
  ["returns no message", () => Uint8Array.of(0x80), ["different", "accepted"]],
  ["never answers", () => new Promise(() => {}), ["hung", "hung"]],
  ["reports a crash", () => ({ failure: "crashed", detail: "" }), ["crashed", "crashed"]],
])("a testee that %s", async (_, testee, outcomes) => {
  const results = await verifyAgainst(only("id: 1", "id: cut short"), testee, { types, timeoutMs: 20 });
  expect(results.map(({ outcome }) => outcome)).toEqual(outcomes);
  expect(results.map(({ ok }) => ok)).toEqual(outcomes.map((outcome) => outcome === "passed"));
});

test("a testee that keeps hanging is given up", async () => {
  const results = await verifyAgainst(made, () => new Promise(() => {}), { types, timeoutMs: 5 });
  expect(results.slice(2, 5).map(({ outcome }) => outcome)).toEqual(["hung", "not-run", "not-run"]);
  expect(results.some(({ ok }) => ok)).toBe(false);
});

test("a testee that rejects the first valid vectors with one error is given up, but not one whose errors differ", async () => {
  const results = await verifyAgainst(made, refuse, { types });
  expect(results.slice(4, 6).map(({ outcome }) => outcome)).toEqual(["refused", "not-run"]);
  expect(results.at(-1).problems[0]).toContain("rejected the first 5 valid vectors with the same error");
  let count = 0;
  const varied = await verifyAgainst(made, () => Promise.reject(new Error(`${count++}`)), { types });
  expect(varied.filter(({ outcome }) => outcome === "not-run")).toEqual([]);
});

test.each([
  ["binary", (bytes) => Buffer.from(`${toJson(Order, Order.decode(bytes))}\n`), "pass --output json"],
  ["json", echo, "leave out --output json"],
])("the wrong format for %s output is named, and ends the run", async (output, testee, advice) => {
  const results = await verifyAgainst(made, testee, { types, output });
  expect(results[0]).toMatchObject({ outcome: "different", problems: [expect.stringContaining(advice)] });
  expect(results[5]).toMatchObject({ outcome: "not-run", problems: [expect.stringContaining("wrong format")] });
});

const Reading = parseProto('syntax = "proto3"; message Reading { Reading next = 1; string label = 3; }').message(
  "Reading",
);

async function reportOn(expected, got) {
  const file = { version: 2, vectors: [{ name: "a", hex: expected, protoscope: "" }] };
  return (await verifyAgainst(file, () => Buffer.from(got, "hex"), { type: Reading }))[0].problems[0];
}

test("a length that counts characters is shown beside the right one", async () => {
  expect(await reportOn("1a05c3a9e282ac", "1a02c3a9e282ac")).toBe(
    `the testee's result does not match the vector: the output is not a valid Reading: expected a whole varint, found the end (at offset 4)
  the bytes first differ at offset 1, the length of label
  expected  1a 05 c3 a9 e2 82 ac
  got       1a 02 c3 a9 e2 82 ac
               ^^
`,
  );
});

test.each([
  ["1a0161", "", "offset 0, the tag of label\n  expected  1a 01 61\n  got       (no bytes)"],
  ["1a0161", "1a01610a", "offset 3, after the expected bytes"],
  ["0a031a0161", "0a031a0162", "offset 4, the value of next.label"],
  ["2b2c", "2b34", "offset 1, the end tag of field 5"],
  [
    `1a64${"61".repeat(100)}`,
    `1a64${"61".repeat(50)}62${"61".repeat(49)}`,
    `got       … ${"61 ".repeat(8)}62 ${"61 ".repeat(15)}…\n${" ".repeat(14 + 8 * 3)}^^`,
  ],
])("the first difference is located, case %#", async (expected, got, report) => {
  expect(await reportOn(expected, got)).toContain(report);
});

test("bytes that were wrongly accepted are shown", async () => {
  const [result] = await verifyAgainst(only("field number 0"), (bytes) => bytes, { types });
  expect(result.problems[0]).toMatch(/must reject: 00 \w\w$/);
});

test("a signal ends the run, and is no refusal", async () => {
  const controller = new AbortController();
  const testee = async () => controller.abort(new Error("enough"));
  await expect(verifyAgainst(only("id: cut short"), testee, { signal: controller.signal })).rejects.toThrow("enough");
});

test("without a schema, fields are compared by number", async () => {
  const [result] = await verifyAgainst(only("id: 1"), () => Uint8Array.of(8, 2));
  expect(result.problems[0]).toContain("field 1: expected the value to be 1, but got 2");
});

test("a wrong vector is not blamed on the testee", async () => {
  const vectors = [{ hex: "0" }, { hex: "08" }, { hex: "", type: "Nope" }].map((vector) => ({
    name: "a",
    type: "Order",
    protoscope: "",
    ...vector,
  }));
  const results = await verifyAgainst({ version: 2, vectors }, echo, { types });
  expect(results.map(({ outcome }) => outcome)).toEqual(["invalid", "invalid", "invalid"]);
});

test("a message with no JSON form is skipped in JSON", async () => {
  const Time = parseProto('import "google/protobuf/timestamp.proto";').message("Timestamp");
  const print = (bytes) => toJson(Time, Time.decode(bytes));
  const results = await verifyAgainst(makeVectors(Time), print, { type: Time, output: "json" });
  expect(failures(results)).toEqual({});
  expect(results.find(({ name }) => name === "seconds: 2^53 + 1").outcome).toBe("skipped");
});
