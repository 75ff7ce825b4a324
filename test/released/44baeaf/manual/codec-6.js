import assert from "node:assert/strict";
import { fromHex, readFields, WireType } from "barewire";

const [count, text] = readFields(fromHex("089601 12026869"));

assert.equal(count.value, 150n);
assert.deepEqual(text, {
  number: 2,
  wireType: WireType.LEN,
  value: fromHex("6869"),
  start: 3,
  tagEnd: 4,
  valueStart: 5,
  valueEnd: 7,
  end: 7,
});
