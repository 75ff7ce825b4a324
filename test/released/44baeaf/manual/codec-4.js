import assert from "node:assert/strict";
import { toHex, Writer } from "barewire";

const bytes = new Writer()
  .int32(1, 150)
  .message(2, (inner) => inner.string(1, "hi"))
  .packed(3, "uint32", [3, 270])
  .finish();

assert.equal(toHex(bytes), "089601" + "12040a026869" + "1a03038e02");
