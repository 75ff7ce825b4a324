import assert from "node:assert/strict";
import { toHex } from "barewire";
import { decodeRaw, encodeRaw } from "barewire/inspect";

const bytes = encodeRaw('1: 20  2: "USDRUB"  3 { 1: 1.5f }');
assert.equal(toHex(bytes), "081412065553445255421a050d0000c03f");
assert.equal(decodeRaw(bytes), '1: 20\n2: "USDRUB"\n3 {\n  1: 0x3fc00000\n}\n');
