// The guide's codec must agree with the real one, on what it writes, what it reads and what it rejects.
import { readFileSync } from "node:fs";
import { decodeVarint, encodeVarint, field, message, Reader, WireError, Writer } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as tiny from "../../examples/tiny-codec.ts";

const { VARINT, I64, LEN, SGROUP, I32 } = tiny;
const ERROR_CODES = {
  "the input is truncated": "truncated",
  "a varint is over 64 bits": "invalid-varint",
  "a tag is invalid": "invalid-tag",
  "an end tag does not match a group": "unmatched-group",
};

const unsigned = (bits) => fc.tuple(fc.bigInt(0n, 2n ** bits - 1n), fc.bigInt(0n, bits)).map(([all, by]) => all >> by);
const signed = unsigned(64n).chain((value) => fc.constantFrom(BigInt.asIntN(64, value), ~(value >> 1n)));
const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 0x0b, 0x0c, 0x7f, 0x80, 0xff));
const number = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 2 ** 29 - 1 }));
const fieldOf = (wireType, value) => fc.record({ number, wireType: fc.constant(wireType), value });
const { fields } = fc.letrec((tie) => ({
  fields: fc.array(tie("field"), { maxLength: 4 }),
  field: fc.oneof(
    { maxDepth: 3 },
    fieldOf(VARINT, unsigned(64n)),
    fieldOf(I64, unsigned(64n)),
    fieldOf(I32, unsigned(32n)),
    fieldOf(LEN, fc.array(byte, { maxLength: 140, size: "max" })),
    fieldOf(SGROUP, tie("fields")),
  ),
}));

function write(list, writer = new Writer()) {
  for (const { number, wireType, value } of list) {
    if (wireType === VARINT) writer.uint64(number, value);
    else if (wireType === I64) writer.fixed64(number, value);
    else if (wireType === I32) writer.fixed32(number, Number(value));
    else if (wireType === LEN) writer.bytes(number, Uint8Array.from(value));
    else writer.group(number, (inner) => write(value, inner));
  }
  return writer;
}

function read(reader) {
  const readers = {
    [VARINT]: () => reader.uint64(),
    [I64]: () => reader.fixed64(),
    [I32]: () => BigInt(reader.fixed32()),
    [LEN]: () => [...reader.bytes()],
    [SGROUP]: () => read(reader.group()),
  };
  const list = [];
  while (reader.next()) {
    list.push({ number: reader.field, wireType: reader.wireType, value: readers[reader.wireType]() });
  }
  return list;
}

/** The result, or the kind of error. */
function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    return error instanceof WireError ? error.code : (ERROR_CODES[error.message] ?? expect.unreachable(error.message));
  }
}

test("it is about a hundred lines of code, with no imports", () => {
  const source = readFileSync("examples/tiny-codec.ts", "utf8");
  expect(source.split("\n").filter((line) => line.trim()).length).toBeLessThanOrEqual(100);
  expect(source).not.toMatch(/\bimport\b|\brequire\b/);
});

test("it writes and reads messages as Writer and Reader do", () => {
  fc.assert(
    fc.property(fields, (list) => {
      const bytes = write(list).finish();
      expect(tiny.writeMessage(list)).toEqual([...bytes]);
      expect(tiny.readMessage([...bytes])).toEqual(list);
    }),
  );
});

test("it writes and reads signed numbers and packed runs as they do", () => {
  fc.assert(
    fc.property(signed, fc.array(signed, { minLength: 1 }), (value, values) => {
      const writer = new Writer().int64(1, value).sint64(2, value).sfixed64(3, value).packed(4, "int64", values);
      const bytes = [...writer.finish()];
      const written = tiny.writeMessage([
        { number: 1, wireType: VARINT, value },
        { number: 2, wireType: VARINT, value: tiny.zigzag(value) },
        { number: 3, wireType: I64, value },
        { number: 4, wireType: LEN, value: tiny.writePacked(values) },
      ]);
      expect(written).toEqual(bytes);
      expect(tiny.writeVarint(value)).toEqual([...encodeVarint(value)]);
      const [plain, zigzagged, fixed, run] = tiny.readMessage(bytes).map((field) => field.value);
      expect([tiny.toSigned(plain), tiny.unzigzag(zigzagged), tiny.toSigned(fixed)]).toEqual([value, value, value]);
      expect(tiny.readPacked(run).map(tiny.toSigned)).toEqual(values);
    }),
  );
});

test("it finds a field's value as a codec does", () => {
  const Count = message("Count", { count: field(1, "uint64") });
  fc.assert(
    fc.property(fields, (list) => {
      expect(tiny.getVarint(list, 1)).toBe(Count.decode(write(list).finish()).count);
    }),
    { numRuns: 300 },
  );
});

test("it reads damaged messages alike, or fails for the same reason", () => {
  const insertion = fc.oneof(
    fc.array(byte, { maxLength: 3 }),
    fc.tuple(fc.nat(10), byte).map(([count, last]) => [0x88, ...Array(count).fill(0x80), last]),
  );
  const seen = new Set();
  fc.assert(
    fc.property(fields, fc.nat(), fc.nat(3), insertion, (list, place, removed, inserted) => {
      const whole = tiny.writeMessage(list);
      const bytes = whole.toSpliced(place % (whole.length + 1), removed, ...inserted);
      const expected = outcomeOf(() => read(new Reader(Uint8Array.from(bytes))));
      expect(outcomeOf(() => tiny.readMessage(bytes))).toEqual(expected);
      seen.add(Array.isArray(expected) ? "valid" : expected);
    }),
    { numRuns: 2000 },
  );
  expect(seen).toEqual(new Set(["valid", ...Object.values(ERROR_CODES)]));
});

test("it reads any bytes as a varint or a packed run alike", () => {
  const run = fc.tuple(fc.array(fc.integer({ min: 128, max: 255 }), { maxLength: 11, size: "max" }), fc.array(byte));
  fc.assert(
    fc.property(run, ([start, rest]) => {
      const bytes = [...start, ...rest];
      const varint = outcomeOf(() => decodeVarint(Uint8Array.from(bytes)).value);
      expect(outcomeOf(() => tiny.readVarint({ bytes, offset: 0 }))).toBe(varint);
      const reader = new Reader(new Writer().bytes(1, Uint8Array.from(bytes)).finish());
      reader.next();
      expect(outcomeOf(() => tiny.readPacked(bytes))).toEqual(outcomeOf(() => reader.packed("uint64")));
    }),
    { numRuns: 500 },
  );
});
