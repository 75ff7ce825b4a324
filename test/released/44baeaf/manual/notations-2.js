import assert from "node:assert/strict";
import { fromHex, toHex } from "barewire";
import { assemble, disassemble } from "barewire/inspect";

assert.equal(toHex(assemble('1: -2z  2: {"hi"}  4: {1 2 3}')), "0803120268692203010203");

const paddedAndCut = fromHex("0881001205");
assert.equal(disassemble(paddedAndCut), "1: long-form:1 1\n`1205`\n");
assert.deepEqual(assemble(disassemble(paddedAndCut)), paddedAndCut);
