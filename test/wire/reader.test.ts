import { gzipSync } from "node:zlib";
import { fromHex, Reader, readFields, toHex, WireType } from "barewire";
import { expect, test } from "vitest";
import { nestedGroups, nestedMessages, refusal } from "../helpers/wire.ts";

function skipAll(reader: Reader): number[][] {
  const seen: number[][] = [];
  while (reader.next()) seen.push([reader.field, reader.wireType, reader.offset]);
  return seen;
}

function at(hex: string): Reader {
  const reader = new Reader(fromHex(hex));
  reader.next();
  return reader;
}

test("next skips an unread value of each wire type", () => {
  expect(skipAll(new Reader(fromHex("089601 110000000000000000 1a026869 230b08010c24 2d00000000")))).toEqual([
    [1, WireType.VARINT, 1],
    [2, WireType.I64, 4],
    [3, WireType.LEN, 13],
    [4, WireType.SGROUP, 17],
    [5, WireType.I32, 23],
  ]);
});

test.each([
  ["message", "0a021007 1801", 3],
  ["group", "0b10070c 1801", 2],
])("%s gives a reader of its own, with offsets in the whole input", (method, hex, offset) => {
  const outer = at(hex);
  const inner = outer[method]();
  expect(skipAll(outer)).toEqual([[3, 0, 5]]);
  expect(skipAll(inner)).toEqual([[2, 0, offset]]);
});

test("bytes is a view of the input", () => {
  const input = fromHex("0a0107");
  const reader = new Reader(input);
  reader.next();
  const bytes = reader.bytes();
  input[2] = 9;
  expect(toHex(bytes)).toBe("09");
});

test("packed reads a loose number as a run of one", () => {
  expect(at("0803").packed("sint32")).toEqual([-2]);
});

function enter(reader: Reader): Reader {
  const inner = reader.message();
  inner.next();
  return inner;
}

test.each<[string, string, (reader: Reader) => unknown, string, number, string]>([
  ["a varint as a string", "0801", (r) => r.string(), "wrong-wire-type", 1, "1"],
  ["a float as a double", "0d00000000 00000000", (r) => r.double(), "wrong-wire-type", 1, "1"],
  ["a message as a group", "0a00", (r) => r.group(), "wrong-wire-type", 1, "1"],
  ["a value twice", "0801 0802", (r) => r.int32() + r.int32(), "misuse", 2, "1"],
  ["past a nested message's end", "2a02 0896 0801", (r) => enter(r).int32(), "truncated", 3, "5.1"],
  ["a nested length past its parent", "2a02 1202 0801", (r) => enter(r).bytes(), "truncated", 3, "5.2"],
  ["a run that ends inside a varint", "0a020180 0801", (r) => r.packed("int32"), "truncated", 3, "1"],
  ["a run with part of a float", "0a050000000000 089601", (r) => r.packed("float"), "truncated", 6, "1"],
])("refuses to read %s", (_, hex, read, code, offset, path) => {
  expect(refusal(() => read(at(hex)))).toMatchObject({ name: "WireError", code, offset, path });
});

test.each([
  ["field number 0", "0801 0200", "invalid-tag", 2, ""],
  ["wire type 6", "0e", "invalid-tag", 0, ""],
  ["wire type 7", "0f", "invalid-tag", 0, ""],
  ["a tag over 32 bits", "8880808010 00", "invalid-tag", 0, ""],
  ["half a tag", "0801 80", "truncated", 2, ""],
  ["a varint over 64 bits", "08 ffffffffffffffffff02", "invalid-varint", 1, "1"],
  ["a varint of eleven bytes", "08 8080808080808080808000", "invalid-varint", 1, "1"],
  ["a length of 2^31", "12 8080808008", "truncated", 1, "2"],
  ["a length that wraps to 1", "12 8180808010 61", "truncated", 1, "2"],
  ["a stray end tag", "0c", "unmatched-group", 0, ""],
  ["another group's end tag", "0b 1007 14", "unmatched-group", 3, "1"],
  ["an open group", "0b 1007", "truncated", 3, "1"],
])("Reader and readFields refuse %s", (_, hex, code, offset, path) => {
  expect(refusal(() => skipAll(new Reader(fromHex(hex))))).toMatchObject({ code, offset, path });
  expect(refusal(() => readFields(fromHex(hex)))).toMatchObject({ code, offset, path });
});

test.each([
  ["cut short", fromHex("0a0970617274")],
  ["gRPC frame", fromHex("0000000003 089601")],
  ["gzip", gzipSync(fromHex("089601"))],
  ["zero padding", fromHex("0805 00000000")],
  ["trailing newline", fromHex("08ac02 0a")],
  ["hex text", Buffer.from("120774657374696e67")],
  ["base64 text", Buffer.from("CgX7_7_-_w")],
  ["HTML or JSON", Buffer.from("<html>Bad Gateway</html>")],
])("names the likely cause: %s", (cause, bytes) => {
  expect(refusal(() => readFields(bytes)).message).toMatch(new RegExp(`likely cause: .*${cause}`));
});

test("an error says where, what was expected and what was found", () => {
  expect(refusal(() => at("0a0970617274").string()).message).toMatch(/^field 1, offset 1: expected 9 bytes, found 4/);
});

function descend(reader: Reader): number {
  return reader.next() ? 1 + descend(reader.message()) : 0;
}

test.each<[string, (depth: number, options?: { maxDepth: number }) => unknown]>([
  ["messages", (depth, options) => descend(new Reader(nestedMessages(depth), options))],
  ["skipped groups", (depth, options) => skipAll(new Reader(nestedGroups(depth), options))],
  ["listed groups", (depth, options) => readFields(nestedGroups(depth), options)],
])("%s nest 100 deep, or as deep as maxDepth says", (_, read) => {
  expect(() => read(100)).not.toThrow();
  expect(refusal(() => read(101))).toMatchObject({ code: "too-deep", reason: expect.stringMatching(/100.*maxDepth/) });
  expect(() => read(101, { maxDepth: 101 })).not.toThrow();
});

test("a reader goes on after a broken packed run", () => {
  const reader = new Reader(fromHex("0a020188 1005"));
  reader.next();
  expect(refusal(() => reader.packed("int32")).code).toBe("truncated");
  expect([reader.next(), reader.field, reader.int32()]).toEqual([true, 2, 5]);
});

test("a cut double that starts with zeros is not blamed on padding", () => {
  expect(refusal(() => readFields(fromHex("0900000000"))).message).toMatch(/cut short$/);
});
