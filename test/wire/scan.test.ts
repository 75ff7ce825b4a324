// The functions that look at bytes where they lie, and never throw. The readers that do throw say what is right.
import { decodeVarint, fromHex, readFields } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";
import { attempt } from "../../src/support/attempt.ts";
import { walkRun } from "../../src/wire/packed.ts";
import { endOfFields, forEachField, isMessage, isPadded, scanField } from "../../src/wire/scan.ts";
import { textBetween } from "../../src/wire/string.ts";
import { I32, I64, VARINT } from "../../src/wire/tag.ts";
import { varintEnd, varintValue } from "../../src/wire/varint.ts";
import { nestedGroups, refusal } from "../helpers/wire.ts";

const WHOLE = ["089601", "110102030405060708", "1a026869", "2501020304", "0b10010c", "f8ffffff0f00"];
const BROKEN = ["00", "0e", "08", "0a", "0a05", "0901", "0b", "0c", "0b14", "f8ffffff1000", "88808080800000"];

function expectScanToAgree(bytes) {
  const spans = [];
  const stop = forEachField(bytes, 0, bytes.length, (span) => spans.push(span));
  expect(spans).toEqual(readFields(bytes.subarray(0, stop)).map(({ value: _, ...span }) => span));
  expect(endOfFields(bytes)).toBe(stop);
  expect(isMessage(bytes)).toBe(attempt(() => readFields(bytes)) !== undefined);
}

test("the scan finds the fields that readFields does, and stops at the first that it refuses", () => {
  for (const hex of [...WHOLE, ...BROKEN]) expectScanToAgree(fromHex(hex));
  const pieces = fc.array(fc.constantFrom(...WHOLE, ...BROKEN), { maxLength: 5 });
  fc.assert(fc.property(pieces, (list) => expectScanToAgree(fromHex(list.join("")))));
});

test("the loop stops at the field for which the visitor returns false", () => {
  expect(forEachField(fromHex("0801 1001 1801"), 0, 6, ({ number }) => number !== 2)).toBe(2);
});

test("groups nest only as deep as they may", () => {
  expect([2, 3].map((levels) => isMessage(nestedGroups(3), 0, 6, levels))).toEqual([false, true]);
});

test.each([
  ["089601", false],
  ["0a028000", false],
  ["880001", true],
  ["08968100", true],
  ["0a810061", true],
  ["0b8c00", true],
])("the field %s is padded: %s", (hex, expected) => {
  const bytes = fromHex(hex);
  expect(isPadded(bytes, scanField(bytes, 0, bytes.length))).toBe(expected);
});

test.each([
  ["00", 0n],
  ["9601", 150n],
  ["ffffffffffffffffff01", 2n ** 64n - 1n],
])("the varint %s is found in place", (hex, value) => {
  const bytes = fromHex(`ff${hex}`);
  expect([varintEnd(bytes, 1, bytes.length), varintValue(bytes, 1)]).toEqual([bytes.length, value]);
});

test.each([
  ["96", "truncated"],
  ["ffffffffffffffffff02", "invalid-varint"],
])("the varint %s has no end, and decodeVarint refuses it as %s", (hex, code) => {
  expect(varintEnd(fromHex(hex), 0, hex.length / 2)).toBe(-1);
  expect(refusal(() => decodeVarint(fromHex(hex))).code).toBe(code);
});

test.each([
  ["038e0207", VARINT, "0-1 1-3 3-4", true],
  ["038e", VARINT, "0-1", false],
  ["0102030405060708", I32, "0-4 4-8", true],
  ["010203040506070809", I64, "0-8", false],
])("the run %s of wire type %d has numbers at %s", (hex, wireType, places, isWhole) => {
  const found = [];
  expect(walkRun(fromHex(hex), 0, hex.length / 2, wireType, (start, end) => found.push(`${start}-${end}`))).toBe(
    isWhole,
  );
  expect(found.join(" ")).toBe(places);
});

test("a walk that is stopped does not reach the broken number", () => {
  expect(walkRun(fromHex("038e"), 0, 2, VARINT, () => false)).toBe(true);
});

test("any part of some bytes can be shown as text", () => {
  const bytes = fromHex("68c3a921");
  expect([textBetween(bytes, 0, 3), textBetween(bytes, 2, 4)]).toEqual(["hé", "\ufffd!"]);
});
