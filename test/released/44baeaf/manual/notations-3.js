import assert from "node:assert/strict";
import { fromHex, toHex } from "barewire";
import { fromNumberedJson, toNumberedJson } from "barewire/inspect";

const text = toNumberedJson(fromHex("08141206555344525542"), { 1: { type: "int", name: "amount" } });
const { message, typedef } = JSON.parse(text);
assert.deepEqual(message, { amount: 20, 2: "USDRUB", "@order": ["amount", "2"] });

message.amount = 21;
assert.equal(toHex(fromNumberedJson(JSON.stringify({ message, typedef }))), "08151206555344525542");
assert.equal(toHex(fromNumberedJson('{"amount": 21, "2": "USDRUB"}', typedef)), "08151206555344525542");
