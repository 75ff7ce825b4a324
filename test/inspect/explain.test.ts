import { createHash } from "node:crypto";
import { enumeration, field, fromHex, map, message, oneof, readFields, repeated, toHex, Writer } from "barewire";
import { RequestEnvelope } from "barewire/envelope";
import { explain, formatExplanation } from "barewire/inspect";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import hard from "../vectors/hard-cases.json";
import intents from "../vectors/intents.json";

const hardCase = (id) => fromHex(hard.vectors.find((item) => item.name === id).hex);
const flatten = (fields) => fields.flatMap((item) => [item, ...flatten(item.fields ?? [])]);
const first = (writer, ...rest) => explain(writer.finish(), ...rest).fields[0];
const hexOf = ({ hex, fields }) =>
  hex.tag + (hex.length ?? "") + (hex.value ?? fields.map(hexOf).join("")) + (hex.endTag ?? "");

describe("with no codec", () => {
  test.each([
    ["raw-word-as-fixed64", [{ type: "string", value: "index.css", alternatives: [{ type: "message" }] }]],
    ["raw-two-letters-as-varint", [{ type: "string", value: "pt" }]],
    ["raw-message-that-looks-like-text", [{ type: "message", fields: [{ type: "string", length: 32 }] }]],
    ["raw-packed-varints", [{ type: "packed int64", value: [3, 150, 7, 20000] }]],
    ["raw-negative-varint", [{ type: "int64", value: -42 }]],
    ["raw-non-ascii-text", [{ type: "string", value: "größe 漢" }]],
    ["raw-order-interleaved", [{ number: 3 }, { number: 1 }, { number: 3 }, { number: 2 }]],
    ["raw-group", [{ type: "group", hex: { endTag: "0c" } }, { type: "message" }]],
  ])("%s", (id, fields) => {
    expect(explain(hardCase(id))).toMatchObject({ fields });
  });

  test.each([
    [new Writer().string(1, "email"), "string", "email"],
    [new Writer().double(1, 0.25), "double", 0.25],
    [new Writer().float(1, 0.1), "float", 0.1],
    [new Writer().fixed64(1, 10), "fixed64", 10],
    [new Writer().sfixed32(1, -2), "sfixed32", -2],
    [new Writer().uint64(1, 13447302746672280161n), "uint64", "13447302746672280161"],
    [new Writer().packed(1, "double", [1.5, -2.25, 1000]), "packed double", [1.5, -2.25, 1000]],
    [new Writer().packed(1, "float", [0.1, 2.7, -3.3]), "packed float", [0.1, 2.7, -3.3]],
    [new Writer().bytes(1, new Uint8Array(32)), "bytes", "00".repeat(32)],
  ])("guess %# is $1", (writer, type, value) => {
    expect(first(writer)).toMatchObject({ type, value });
  });

  test("at least 999 in 1,000 keys of 32 bytes are bytes", () => {
    const keys = Array.from({ length: 10_000 }, (_, index) => createHash("sha256").update(`${index}`).digest());
    expect(keys.filter((key) => first(new Writer().bytes(1, key)).type !== "bytes").length).toBeLessThanOrEqual(10);
  });

  test("zigzag is a runner-up", () => {
    expect(first(new Writer().sint32(1, -3)).alternatives).toEqual([{ type: "sint64", value: -3 }]);
  });

  test("siblings decide a payload that could be either, also across their parents", () => {
    const payloads = ["7074", "709601", "7001", "70ac02"].map(fromHex);
    const writer = new Writer();
    for (const payload of payloads) writer.message(1, (item) => item.bytes(2, payload));
    expect(first(new Writer().bytes(2, payloads[0])).type).toBe("string");
    expect(first(writer).fields[0]).toMatchObject({ type: "message", fields: [{ number: 14, value: 116 }] });
  });

  test("any bytes are accounted for, or the error is Reader's", () => {
    const likely = fc.array(fc.constantFrom(0, 1, 2, 4, 8, 10, 11, 12, 13, 18, 97, 128, 255), { maxLength: 14 });
    const property = fc.property(likely, (numbers) => {
      const bytes = new Uint8Array(numbers);
      const explanation = explain(bytes);
      expect(JSON.parse(JSON.stringify(explanation))).toEqual(explanation);
      expect(formatExplanation(explanation, { bits: true })).not.toMatch(/[^\P{Cc}\n]/u);
      if (explanation.error) {
        const { code, offset } = explanation.error;
        expect(() => readFields(bytes)).toThrow(expect.objectContaining({ code, offset }));
      } else {
        expect(explanation.fields.map(hexOf).join("")).toBe(toHex(bytes));
        expect(explanation.fields).toHaveLength(readFields(bytes).length);
      }
    });
    fc.assert(property, { numRuns: 5000 });
  });
});

describe("overrides", () => {
  const bytes = new Writer().message(1, (inner) => inner.sint32(2, -3).string(3, "pt")).finish();

  test.each([
    [{ 1.2: "sint32" }, { path: "1.2", type: "sint32", value: -3 }],
    [{ 1.3: "packed" }, { path: "1.3", type: "packed int64", value: [112, 116] }],
    [{ 1.3: "packed_sint32" }, { path: "1.3", value: [56, 58] }],
    [{ 1.3: "message" }, { path: "1.3.14", value: 116 }],
    [{ "1.3.14": "sint32" }, { path: "1.3.14", value: 58 }],
  ])("%j", (as, expected) => {
    expect(flatten(explain(bytes, undefined, { as }).fields)).toContainEqual(expect.objectContaining(expected));
  });

  test.each([
    [{ 1.2: "sint23" }, "did you mean"],
    [{ 1.2: "double" }, "its wire type is VARINT"],
    [{ 1.9: "int32" }, "there is no field 1.9"],
  ])("%j is refused", (as, cause) => {
    expect(() => explain(bytes, undefined, { as })).toThrow(cause);
  });
});

describe("with a codec", () => {
  const Row = message("Row", {
    role: field(1, enumeration("Role", { GUEST: 0, ADMIN: 1 })),
    deltas: repeated(2, "sint32"),
    tagCounts: map(3, "string", "int32"),
    title: field(4, "string"),
  });

  test("fields have names, and unknown ones are guessed", () => {
    const known = Row.encode({ role: 1, deltas: [-1, 2], tagCounts: new Map([["a", 1]]) });
    expect(explain(new Writer().raw(known).int32(4, 5).string(9, "new").finish(), Row).fields).toMatchObject([
      { name: "role", type: "Role", value: 1, notes: ["ADMIN"] },
      { name: "deltas", type: "packed sint32", value: [-1, 2] },
      {
        name: "tag_counts",
        type: "map entry",
        fields: [
          { name: "key", value: "a" },
          { name: "value", value: 1 },
        ],
      },
      { number: 4, notes: ["unknown field: declared as LEN"] },
      { number: 9, value: "new", notes: ["unknown field"] },
    ]);
  });

  test.each([
    ["2201ff", "invalid-utf8"],
    ["120180", "truncated"],
    ["1a020a05", "truncated"],
  ])("%s is broken for the codec alone", (hex, code) => {
    expect(explain(fromHex(hex), Row).error.code).toBe(code);
    expect(explain(fromHex(hex)).error).toBeUndefined();
  });

  test("an envelope's body is opened by its service and method", () => {
    const [{ envelope, id }] = intents.vectors;
    const fields = flatten(explain(fromHex(envelope), RequestEnvelope).fields);
    expect(fields).toContainEqual(expect.objectContaining({ path: "4.1.5.3.2", name: "native_amount", value: 0.25 }));
    expect(fields).toContainEqual(expect.objectContaining({ path: "4.2.1", notes: [`base58 ${id}`] }));
  });
});

describe("broken bytes", () => {
  test("show what was read, then the offset and the cause", () => {
    const { fields, error } = explain(hardCase("raw-trailing-newline"));
    expect(fields).toMatchObject([{ value: 300 }]);
    expect(error).toMatchObject({ offset: 4, message: expect.stringContaining("trailing newline") });
  });

  test("show the inside of a message that was cut", () => {
    const { fields, error } = explain(fromHex(intents.vectors[0].hex).subarray(0, 50));
    expect(flatten(fields)).toContainEqual(expect.objectContaining({ path: "1.5.3.1", value: "usd" }));
    expect(error).toMatchObject({ code: "truncated", path: "1", offset: 1 });
  });

  test("100,000 levels are refused, as messages and as groups", () => {
    const heads = [];
    for (let size = 0; heads.length < 100_000; size += heads.at(-1).length) {
      heads.push(new Writer().uint32(1, size).finish().with(0, 0x0a));
    }
    for (const bytes of [Buffer.concat(heads.reverse()), new Uint8Array(200_000).fill(0x0c).fill(0x0b, 0, 100_000)]) {
      expect(explain(bytes).error).toMatchObject({
        code: "too-deep",
        message: expect.stringContaining("limit of 100"),
      });
    }
  });
});

test("the bits of a tag and a varint are worked through", () => {
  const text = formatExplanation(explain(fromHex("089601"), undefined, { as: { 1: "sint32" } }), { bits: true });
  expect(text).toContain("0|0001000 → 0001 000 → field 1, VARINT");
  expect(text).toContain("1|0010110 0|0000001 → 00000010010110 = 150 → zigzag 75");
});

test("sizes add up each path, largest first", () => {
  const bytes = new Writer().int32(1, 1).string(2, "abcdefg").string(2, "abcdefg").finish();
  expect(formatExplanation(explain(bytes), { sizes: true })).toMatch(
    /18 +90\.0% +█{18} +2 +2\n +2 +10\.0% +██ +1 +1\n$/,
  );
});

test("what the decoder passes over is noted, also across the copies of a message", () => {
  const Pick = message("Pick", {
    pick: oneof({ left: field(1, "int32"), right: field(2, enumeration("E", { A: 1 }, { closed: true })) }),
    child: field(3, () => Pick),
  });
  const notes = flatten(explain(fromHex("1a020801 1a04 1001 1063"), { type: Pick }).fields).map((item) => item.notes);
  expect(notes).toEqual([
    [],
    ["overridden by a later right"],
    [],
    ["A"],
    ["no name in the enum", "unknown field: the enum is closed"],
  ]);
});

describe("hints", () => {
  const Ping = message("Ping", { id: field(1, "sint32") });
  const Packet = message("Packet", {
    body: field(1, "bytes", { holds: ({ kind }) => (kind === "ping" ? Ping : undefined) }),
    kind: field(2, "string"),
    pings: repeated(3, "bytes", { holds: Ping }),
    key: field(4, "bytes", { showAs: "base58" }),
  });
  const body = Ping.encode({ id: -1 });

  test.each([
    [
      { body, kind: "ping" },
      { name: "body", type: "Ping", fields: [{ name: "id", value: -1 }] },
    ],
    [
      { body, kind: "other" },
      { name: "body", type: "message", fields: [{ value: 1 }], notes: [] },
    ],
    [{ pings: [body] }, { type: "Ping", fields: [{ value: -1 }] }],
    [{ key: fromHex("089601") }, { type: "bytes", notes: ["base58 3tGY"] }],
  ])("case %#", (value, expected) => {
    expect(explain(Packet.encode(value), Packet).fields[0]).toMatchObject(expected);
  });

  test("the sibling that wins chooses the type, even if the message is cut", () => {
    const bytes = new Writer().string(2, "other").string(2, "ping").bytes(1, fromHex("0801 0803")).finish();
    expect(explain(bytes.subarray(0, -1), Packet).fields[2].fields[0]).toMatchObject({ name: "id", value: -1 });
  });
});
