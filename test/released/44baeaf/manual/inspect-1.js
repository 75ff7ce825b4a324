import assert from "node:assert/strict";
import { fromHex } from "barewire";
import { explain, formatExplanation } from "barewire/inspect";

const explanation = explain(fromHex("08 96 01 12 07 0a 05 65 6d 61 69 6c"));
assert.equal(explanation.fields[1].fields[0].value, "email");
assert.equal(
  formatExplanation(explanation),
  `offset  bytes                                message of 12 bytes
     0  08 96 01                             1:VARINT  int64 150  (or sint64 75)
     3  12 07                                2:LEN 7  message
     5  0a 05 65 6d 61 69 6c                   1:LEN 5  string "email"  (or message)
`,
);
