// The guesses on real data that we did not write, scored as bench/guessing scores them, and on the hard small cases.
import { fromHex, Writer } from "barewire";
import { assemble, disassemble, explain, inferSchema, toNumberedJson } from "barewire/inspect";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../bench/codec/random.js";
import { FileDescriptorSet } from "../../bench/guessing/descriptors.js";
import { score } from "../../bench/guessing/score.js";
import { wordMessages } from "../../bench/guessing/words.js";

const typesIn = (bytes) => explain(bytes).fields.map(({ type }) => type);
const holding = (...payloads) => Buffer.concat(payloads.map((payload) => new Writer().bytes(1, payload).finish()));
const floats = (...values) => new Uint8Array(Float32Array.from(values).buffer);
const doubles = (...values) => new Uint8Array(Float64Array.from(values).buffer);

test("fewer than 0.2% of ordinary words are shown as messages", () => {
  const words = wordMessages();
  expect(words.length).toBeGreaterThan(2000);
  expect(words.filter((bytes) => typesIn(bytes)[0] === "message").length / words.length).toBeLessThan(0.002);
});

test("the score counts the fields under a misread parent as wrong, and empty payloads only as exact or not", () => {
  // The file is all printable, so it is shown as text, and its `message_type` is never reached.
  const misread = `1 { 4 { ${"4: 32 ".repeat(16)}} }`;
  const scoreOf = (text) => score(assemble(text.replaceAll(" {", ": {")), FileDescriptorSet);
  expect(scoreOf(misread)).toEqual({ fields: 2, right: 0, all: 2, exact: 0 });
  expect(scoreOf('1 { 1 {"a.proto"} 8 {} }')).toEqual({ fields: 2, right: 2, all: 3, exact: 2 });
});

test("a map tile's layer, whose fields are in mixed order, is a message to every tool", () => {
  const bytes = assemble(`3: {
    15: 2 1: {"rivers"} 5: 4096 3: {"kind"} 4: {1: {"creek"}} 3: {"depth"} 2: {3: 2 1: 1} 4: {1: {"canal"}} 2: {3: 2 1: 2}
  }`);
  const [layer] = explain(bytes).fields;
  expect(layer.fields.map(({ type }) => type).join(" ")).toBe(
    "int64 string int64 string message string message message message",
  );
  expect(disassemble(bytes)).toContain('\n    1: {"canal"}\n');
  expect(inferSchema([bytes])).toContain("repeated Message_3_2 field2 = 2;");
});

test.each([2, 5, 15, 60, 300])("a message of %i fields in descending order is a message", (count) => {
  const fields = Array.from({ length: count }, (_, index) => `${count - index}: ${index}`);
  expect(typesIn(assemble(`1: {${fields.join(" ")}}`))).toEqual(["message"]);
});

test.each([
  ["one round float", floats(0.5), "packed float"],
  ["a float that is valid UTF-8", floats(0.02), "packed float"],
  ["floats that are mostly zeros", floats(0, 0, 0, 0, 0, Math.PI, 0, 0), "packed float"],
  ["floats that also read as a double", floats(0, 1), "packed float"],
  [
    "floats with one tiny value",
    floats(1e-20, ...Array.from({ length: 15 }, (_, i) => Math.sin(i + 1))),
    "packed float",
  ],
  ["one round double", doubles(1), "packed double"],
  ["doubles that are mostly zeros", doubles(0, 0, Math.PI, 0), "packed double"],
  ["capitals, which read as floats", Buffer.from("ABCDEFGHIJKL"), "string"],
  ["raw 64-bit integers", new Uint8Array(BigInt64Array.of(96n, 3n, -1n).buffer), "bytes"],
  ["small varints", fromHex("01020304"), "packed int64"],
])("%s", (_, payload, type) => {
  expect(typesIn(holding(payload))).toEqual([type]);
  expect(assemble(disassemble(holding(payload)))).toEqual(new Uint8Array(holding(payload)));
});

test("every tool shows packed floats, and a run of zeros follows its siblings", () => {
  const bytes = holding(floats(0.5, 2), floats(0, 0));
  expect(typesIn(bytes)).toEqual(["packed float", "packed float"]);
  expect(disassemble(bytes)).toBe("1: {0.5i32 2.0i32}\n1: {0i32 0i32}\n");
  expect(inferSchema([bytes])).toContain("repeated float field1 = 1;");
  expect(toNumberedJson(bytes)).toContain("packed_float");
});

test("a run of coordinates is not taken for random bytes", () => {
  const random = seeded(fc.readConfigureGlobal().seed);
  const coordinate = () => [random.integer(128, 255), random.integer(1, 63)];
  expect(typesIn(holding(Uint8Array.from(random.list(40, 40, coordinate).flat())))).toEqual(["packed int64"]);
});

test("payloads that look random are varints if all their siblings are, and bytes if not", () => {
  const random = seeded(fc.readConfigureGlobal().seed);
  const run = () =>
    new Writer()
      .packed(
        1,
        "uint32",
        random.list(6, 14, () => random.integer(2 ** 14, 2 ** 28)),
      )
      .finish();
  const noise = () => holding(Uint8Array.from(random.list(24, 56, () => random.integer(0, 255))));
  expect(new Set(typesIn(Buffer.concat(random.list(40, 40, run))))).toEqual(new Set(["packed int64"]));
  expect(new Set(typesIn(Buffer.concat(random.list(40, 40, noise))))).toEqual(new Set(["bytes"]));
});
