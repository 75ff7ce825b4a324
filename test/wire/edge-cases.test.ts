import { decodeVarint, fromHex, Reader, Writer } from "barewire";
import { expect, test } from "vitest";
import { Kind } from "../../src/wire/scalar-types.ts";
import { readScalar } from "../../src/wire/scalars.ts";
import { isFieldNumber } from "../../src/wire/tag.ts";
import { refusal } from "../helpers/wire.ts";

test.each([-1, 0.5])("decodeVarint refuses the offset %d", (offset) => {
  expect(refusal(() => decodeVarint(fromHex("0101"), offset)).code).toBe("invalid-value");
});

test("readScalar reads a string too", () => {
  expect(readScalar({ source: fromHex("0368c3a9"), offset: 0, end: 4 }, Kind.String)).toBe("hé");
});

test("a field number is an integer from 1 to 2^29 - 1", () => {
  expect([0, 1, 1.5, 2 ** 29 - 1, 2 ** 29, Number.NaN].filter(isFieldNumber)).toEqual([1, 2 ** 29 - 1]);
});

test("five zeros are taken for an empty gRPC frame, and six for padding", () => {
  const causeOf = (size) => refusal(() => new Reader(new Uint8Array(size)).next()).message;
  expect(causeOf(5)).toContain("gRPC frame");
  expect(causeOf(6)).toContain("zero padding");
});

test("a packed type that is not a name is refused", () => {
  const { code, message } = refusal(() => new Writer().packed(1, [1, 2], "int32"));
  expect([code, message]).toEqual(["invalid-value", expect.stringContaining("not an Array")]);
});
