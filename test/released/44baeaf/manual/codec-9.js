import assert from "node:assert/strict";
import { fromHex, readFields } from "barewire";

assert.throws(() => readFields(fromHex("0b0b0c0c"), { maxDepth: 1 }), {
  code: "too-deep",
  limit: { option: "maxDepth", value: 1 },
});
