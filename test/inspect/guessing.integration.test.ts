import { expect, test } from "vitest";
import { describeIncludes, FileDescriptorSet, ORDERS, reorder } from "../../bench/guessing/descriptors.js";
import { score } from "../../bench/guessing/score.js";

test.each(Object.keys(ORDERS))("a descriptor set is read rightly with its fields %s", (order) => {
  const { fields, right } = score(reorder(describeIncludes(), FileDescriptorSet, ORDERS[order]), FileDescriptorSet);
  expect(fields).toBeGreaterThan(1500);
  expect(right / fields).toBeGreaterThan(0.99);
});
