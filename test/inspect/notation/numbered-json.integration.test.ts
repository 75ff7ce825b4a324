import { toHex } from "barewire";
import { fromNumberedJson, toNumberedJson } from "barewire/inspect";
import { expect, test } from "vitest";
import { largeDescriptorSet } from "../../helpers/protoc.ts";
import { deepMessage, nest } from "./samples.ts";

function expectLossless(bytes) {
  const text = toNumberedJson(bytes);
  expect(toHex(fromNumberedJson(text))).toBe(toHex(bytes));
  expect(toHex(fromNumberedJson(JSON.stringify(JSON.parse(text))))).toBe(toHex(bytes));
}

test("nothing is lost of a descriptor set or of deep nesting", () => {
  for (const bytes of [largeDescriptorSet(), deepMessage(100_000), nest("g".repeat(100))]) expectLossless(bytes);
});
