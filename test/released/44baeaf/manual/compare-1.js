import assert from "node:assert/strict";
import { fromHex } from "barewire";
import { diff, formatDiff } from "barewire/inspect";
import { GetStatusResponse } from "barewire/messages";

const [a, b] = [fromHex("0801"), fromHex("0801 1000")];
assert.equal(diff(a, b).verdict, "undecided");
assert.equal(
  formatDiff(diff(a, b, { type: GetStatusResponse })),
  "same meaning, different bytes\n  field code_scanned: the default value is written only in B\n",
);
