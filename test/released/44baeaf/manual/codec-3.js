import assert from "node:assert/strict";
import { encodeInto, field, message, toHex } from "barewire";

const Count = message("Count", { value: field(1, "int32") });
const target = new Uint8Array(1024);
const end = encodeInto(Count, { value: 150 }, target);

assert.equal(toHex(target.subarray(0, end)), "089601");
