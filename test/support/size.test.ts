import { SchemaError } from "barewire/schema";
import { expect, test } from "vitest";
import { guardSize, MAX_GROWN_ITEMS, pushItem } from "../../src/support/size.ts";

test.each([
  ["a string", () => "a".repeat(2 ** 30)],
  ["a typed array", () => new Uint8Array(2 ** 53 - 1)],
  ["a list", () => pushItem(Object.assign([], { length: MAX_GROWN_ITEMS }), 0)],
])("%s that the platform cannot hold is too-large", (_, work) => {
  expect(() => guardSize(SchemaError, work)).toThrow(
    expect.objectContaining({ name: "SchemaError", code: "too-large" }),
  );
});

test("other errors pass through", () => {
  expect(() => guardSize(SchemaError, () => BigInt(0.5))).toThrow(RangeError);
});
