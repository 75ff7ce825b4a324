import assert from "node:assert/strict";
import { fromHex } from "barewire";
import { edit } from "barewire/inspect";

// The padded varint in field 3 stays as it is, and so does the order.
assert.deepEqual(edit(fromHex("188100 0a021003"), "1.2", { set: 300 }), fromHex("188100 0a0310ac02"));
