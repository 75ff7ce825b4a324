import assert from "node:assert/strict";
import { decodeDelimited, decodeVarint, encodeDelimited, encodeVarint, fromHex, toHex } from "barewire";

const stream = new Blob([encodeDelimited(fromHex("089601")), encodeDelimited(fromHex("1001"))]).stream();
const messages = [];
for await (const bytes of decodeDelimited(stream)) messages.push(toHex(bytes));

assert.deepEqual(messages, ["089601", "1001"]);
assert.deepEqual(decodeVarint(encodeVarint(150)), { value: 150n, length: 2 });
