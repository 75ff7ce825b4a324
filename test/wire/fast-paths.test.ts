// Each fast path must give what the plain function that it stands for gives: the same value, offset, bytes or error.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { readVarints32, writeVarints32 } from "../../src/wire/fast/packed.ts";
import { beginLengthField, writeStringField, writeVarintField } from "../../src/wire/fast/short-fields.ts";
import { decodeShort, encodeMedium, encodeShort } from "../../src/wire/fast/short-utf8.ts";
import { cacheFor, viewAt } from "../../src/wire/fast/source-cache.ts";
import { decodeStringFast } from "../../src/wire/fast/string.ts";
import { beginLength, endLength, readLength, readValueEnd } from "../../src/wire/length.ts";
import { lowHalf } from "../../src/wire/numbers.ts";
import { readNumbers } from "../../src/wire/packed.ts";
import { Kind } from "../../src/wire/scalar-types.ts";
import { writeScalar } from "../../src/wire/scalars.ts";
import { decodeString, encodeString } from "../../src/wire/string.ts";
import { nextTag, readFieldTag } from "../../src/wire/tag.ts";
import { readVarint32, readVarint64, writeVarint32 } from "../../src/wire/varint.ts";

const check = (...args) => fc.assert(fc.property(...args), { numRuns: 300 });

const edgeByte = fc.constantFrom(0, 1, 2, 7, 8, 0x0b, 0x0c, 0x0f, 0x7a, 0x7f, 0x80, 0x81, 0xff);
const someBytes = fc.array(fc.oneof(edgeByte, fc.nat(255)), { maxLength: 12 });

/** What `read` makes of the bytes. More bytes lie on both sides, which it must not touch. */
function outcome(bytes, read) {
  const input = { source: Uint8Array.of(0xff, ...bytes, 1, 1), offset: 1, end: 1 + bytes.length };
  try {
    return { value: read(input), offset: input.offset };
  } catch (error) {
    return { code: error.code, offset: error.offset };
  }
}

test.each([
  ["readVarint32", readVarint32, (input) => lowHalf(readVarint64(input))],
  ["readValueEnd", readValueEnd, (input) => readLength(input) + input.offset],
  ["nextTag in a message", (input) => nextTag(input, 0), (input) => readFieldTag(input, 0)],
  ["nextTag in a group", (input) => nextTag(input, 1), (input) => readFieldTag(input, 1)],
  ...["Int32", "Uint32", "Sint32"].map((name, kind) => [
    `readVarints32 of ${name}`,
    (input) => readVarints32(input, kind),
    (input) => readNumbers(input, kind),
  ]),
])("%s reads as the plain function does", (_, fast, plain) => {
  check(someBytes, (bytes) => {
    expect(outcome(bytes, fast)).toEqual(outcome(bytes, plain));
  });
});

const ascii = fc.string({ maxLength: 40, size: "max" });
const someText = fc.oneof(ascii, fc.string({ unit: "binary" }), fc.constantFrom("\ud800", "aé山\udfff"));
const utf8 = (text) => new TextEncoder().encode(text);

test("decodeStringFast and decodeShort read short UTF-8 as decodeString does, and leave invalid UTF-8 to it", () => {
  // A source of 256 bytes or more has its ASCII strings sliced from a window.
  check(fc.oneof(someText.map(utf8), someBytes), fc.constantFrom(0, 300), (bytes, start) => {
    const source = new Uint8Array(start + bytes.length + 1).fill(0x80);
    source.set(bytes, start);
    const input = { source, offset: 0, end: source.length, cache: cacheFor(source) };
    const end = start + bytes.length;
    const plain = outcome([], () => decodeString(input, start, end, false)).value;
    expect([decodeStringFast(input, start, end), decodeShort(source, start, end)]).toEqual([plain, plain]);
  });
});

test("viewAt gives the same view with a cache as subarray does", () => {
  check(fc.nat(9), fc.nat(9), fc.nat(9), (skipped, start, size) => {
    const source = new Uint8Array(30).subarray(skipped);
    const [view, plain] = [viewAt({ source, cache: cacheFor(source) }, start, start + size), source.subarray(start)];
    expect(view.buffer).toBe(plain.buffer);
    expect([view.byteOffset, view.length]).toEqual([plain.byteOffset, size]);
  });
});

test("encodeShort writes what encodeString does, and leaves long text and surrogates to it", () => {
  check(someText, (text) => {
    const [fast, plain] = [new Uint8Array(200), new Uint8Array(200)];
    const end = encodeShort(text, fast, 1);
    if (text.length > 32 || /[\ud800-\udfff]/.test(text)) expect(end).toBe(-1);
    else expect([end, fast.join()]).toEqual([encodeString(text, plain, 1), plain.join()]);
  });
});

test.each([
  ["with", 32, Buffer],
  ["without", 96, undefined],
])("%s Buffer, encodeMedium writes what encodeString does, up to %d units", (_, most, buffer) => {
  for (const text of ["a", "é", "山"].flatMap((unit) => [32, 33, 96, 97].map((count) => unit.repeat(count)))) {
    const [fast, plain] = [new Uint8Array(300), new Uint8Array(300)];
    vi.stubGlobal("Buffer", buffer);
    const end = encodeMedium(text, fast, 1);
    vi.unstubAllGlobals();
    if (text.length > most) expect(end).toBe(-1);
    else expect([end, fast.join()]).toEqual([encodeString(text, plain, 1), plain.join()]);
  }
});

/** What `write` puts into an output that has `room` bytes before it must grow. */
function written(room, write) {
  const output = { buffer: new Uint8Array(1 + room), length: 1 };
  write(output);
  return output.buffer.subarray(0, output.length).join();
}

const someRoom = fc.constantFrom(0, 1, 2, 20, 200);
const someNumber = fc.oneof(
  fc.constantFrom(0, 127, 128, 16_383, 16_384, -1),
  fc.nat(127),
  fc.nat(20_000),
  fc.integer(),
);

function writePlainString(output, text) {
  const start = beginLength(output);
  const buffer = new Uint8Array(start + text.length * 3 + 8);
  buffer.set(output.buffer.subarray(0, start));
  Object.assign(output, { buffer, length: encodeString(text, buffer, start) });
  endLength(output, start);
}

test.each([
  ["writeVarintField", someNumber, writeVarintField, writeVarint32],
  ["writeStringField", someText, writeStringField, writePlainString],
  [
    "beginLengthField",
    fc.constant(0),
    (output, tag) => endLength(output, beginLengthField(output, tag)),
    (output) => endLength(output, beginLength(output)),
  ],
])("%s writes what a tag and the plain function do", (_, values, fast, plain) => {
  check(someRoom, someNumber, values, (room, tag, value) => {
    const expected = written(room, (output) => {
      writeVarint32(output, tag);
      plain(output, value);
    });
    expect(written(room, (output) => fast(output, tag, value))).toBe(expected);
  });
});

test("writeVarints32 writes what writeScalar does, up to the first value that it leaves to it", () => {
  const value = fc.oneof({ arbitrary: someNumber, weight: 9 }, fc.constantFrom(2 ** 31, 0.5, "1", undefined));
  check(someRoom, fc.constantFrom(Kind.Int32, Kind.Uint32, Kind.Sint32), fc.array(value), (room, kind, values) => {
    const stop = values.findIndex((item) => (item | 0) !== item || (item < 0 && kind !== Kind.Sint32));
    const taken = stop < 0 ? values : values.slice(0, stop);
    const expected = written(room, (output) => {
      for (const item of taken) writeScalar(output, kind, item);
    });
    expect(written(room, (output) => expect(writeVarints32(output, kind, values)).toBe(taken.length))).toBe(expected);
  });
});
