import assert from "node:assert/strict";
import { field, message } from "barewire";
import { explain } from "barewire/inspect";

const Ping = message("Ping", { id: field(1, "sint32") });
const Packet = message("Packet", {
  kind: field(1, "string"),
  body: field(2, "bytes", { holds: ({ kind }) => (kind === "ping" ? Ping : undefined) }),
  key: field(3, "bytes", { showAs: "base58" }),
});

const bytes = Packet.encode({ kind: "ping", body: Ping.encode({ id: -1 }), key: Uint8Array.of(8, 150, 1) });
const [, body, key] = explain(bytes, { type: Packet }).fields;
assert.equal(body.fields[0].value, -1);
assert.deepEqual(key.notes, ["base58 3tGY"]);
