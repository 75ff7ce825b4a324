import assert from "node:assert/strict";
import { field, message } from "barewire";
import { compile } from "barewire/compile";

const Point = compile(message("Point", { x: field(1, "sint32"), y: field(2, "sint32") }));

assert.equal(Point.compiled, true);
assert.deepEqual(Point.decode(Point.encode({ x: -1 })), { x: -1, y: 0 });
