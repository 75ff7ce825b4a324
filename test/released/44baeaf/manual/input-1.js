import assert from "node:assert/strict";
import { toHex } from "barewire";
import { encodeField, formatBytes, openInput, unwrapFrames, wrapFrames } from "barewire/inspect";

const framed = wrapFrames(encodeField(1, "int", ["150"]));
assert.equal(toHex(await unwrapFrames(framed)), "089601");

const { messages, detected } = await openInput(formatBytes(framed, "base64"));
assert.deepEqual([messages.map(toHex), detected[0]], [["089601"], "base64"]);
