// Text that no string can hold. The input is never written to, so only the printers' output takes memory.
import { field, message, toBase64, toHex, Writer } from "barewire";
import { explain, formatBytes } from "barewire/inspect";
import { toJson, toText } from "barewire/schema";
import { expect, test } from "vitest";

const Blob = message("Blob", { data: field(1, "bytes") });
const zeros = (megabytes) => new Uint8Array(megabytes * 1e6);

function blobOf(megabytes) {
  const bytes = new Uint8Array(megabytes * 1e6 + 6);
  bytes.set(new Writer().uint32(1, megabytes * 1e6).finish());
  // The varint becomes the length of a field.
  bytes[0] = 0x0a;
  return bytes;
}

test.each([
  ["toHex", "BytesError", "too-long", () => toHex(zeros(270))],
  ["toBase64", "BytesError", "too-long", () => toBase64(zeros(403))],
  ["formatBytes", "BytesError", "too-long", () => formatBytes(zeros(270), "hex")],
  ["explain", "InspectError", "too-large", () => explain(blobOf(270), Blob)],
  ["toText", "SchemaError", "too-large", () => toText(Blob, { data: zeros(135) })],
  ["toJson", "SchemaError", "too-large", () => toJson(Blob, { data: zeros(403) })],
])("%s throws a %s with the code %s", (_, name, code, run) => {
  expect(run).toThrow(expect.objectContaining({ name, code }));
});
