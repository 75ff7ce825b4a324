import assert from "node:assert/strict";
import { fromHex, Reader } from "barewire";

const reader = new Reader(fromHex("089601 12040a026869 1a03038e02"));
const found = [];
while (reader.next()) {
  if (reader.field === 1) found.push(reader.int32());
  if (reader.field === 3) found.push(reader.packed("uint32"));
}

assert.deepEqual(found, [150, [3, 270]]);
