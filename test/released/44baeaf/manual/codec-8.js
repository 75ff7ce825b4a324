import assert from "node:assert/strict";
import { field, fromHex, message } from "barewire";

const Note = message("Note", { text: field(1, "string") });

assert.throws(() => Note.decode(fromHex("0a0970617274")), {
  name: "WireError",
  code: "truncated",
  offset: 1,
  path: "text",
  message: "field text, offset 1: expected 9 bytes, found 4; likely cause: the input was cut short",
});
