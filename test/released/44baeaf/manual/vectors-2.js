import assert from "node:assert/strict";
import { verifyVectors } from "barewire/inspect";

const [good, rejected, bad] = verifyVectors(`{
  "version": 2,
  "vectors": [
    { "name": "status", "hex": "0801 1801", "type": "code.GetStatusResponse",
      "value": { "exists": true, "intentSubmitted": true } },
    { "name": "truncated", "hex": "0880", "error": true },
    { "name": "padded", "hex": "088100", "protoscope": "1: 1" }
  ]
}`);
assert.ok(good.ok && rejected.ok);
assert.match(bad.problems[0], /a varint is longer than necessary/);
