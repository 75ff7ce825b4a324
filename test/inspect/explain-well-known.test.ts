import { expect, test } from "vitest";
import { fromHex } from "../../src/bytes/hex.ts";
import { explain } from "../../src/entries/inspect.ts";
import { fromJsonValue, parseProto } from "../../src/entries/schema.ts";

const schema = parseProto(`syntax = "proto3";
  import "google/protobuf/any.proto";
  import "google/protobuf/duration.proto";
  import "google/protobuf/timestamp.proto";
  message Event { google.protobuf.Any detail = 1; google.protobuf.Timestamp at = 2; google.protobuf.Duration took = 3; }
  message Note { string text = 1; }`);
const Event = schema.message("Event");

const flatten = (fields) => fields.flatMap((field) => [field, ...flatten(field.fields ?? [])]);
const fieldAt = (bytes, path) => flatten(explain(bytes, Event).fields).find((field) => field.path === path);
const bytesOf = (json) => Event.encode(fromJsonValue(Event, json));

test("an Any is opened, also inside another", () => {
  const bytes = bytesOf({ detail: { "@type": "x/Event", detail: { "@type": "x/Note", text: "hi" } } });
  expect(fieldAt(bytes, "1.2")).toMatchObject({ name: "value", type: "Event" });
  expect(fieldAt(bytes, "1.2.1.2.1")).toMatchObject({ name: "text", value: "hi" });
});

test("an Any's last URL counts, wherever it stands", () => {
  const url = (name) => `0a06${Buffer.from(`x/${name}`).toString("hex")}`;
  expect(fieldAt(fromHex(`0a16${url("Gone")}12040a026869${url("Note")}`), "1.2.1").value).toBe("hi");
});

test("a well-known type in an Any needs no import", () => {
  const bytes = bytesOf({ detail: { "@type": "x/google.protobuf.Int32Value", value: 7 } });
  expect(fieldAt(bytes, "1.2.1")).toMatchObject({ name: "value", type: "int32", value: 7 });
});

test.each([
  ["x/Gone", "0801", /not in the schema/],
  ["x/Note", "0a05", /not read as Note/],
  ["x/Note", "0a01ff", /not read as Note.*UTF-8/],
])("%s with the value %s stays bytes, and is no error, as for the decoder", (typeUrl, hex, note) => {
  const bytes = Event.encode({ detail: { typeUrl, value: fromHex(hex) } });
  expect(explain(bytes, Event).error).toBeUndefined();
  expect(fieldAt(bytes, "1.2")).toMatchObject({ type: "bytes", value: hex, notes: [expect.stringMatching(note)] });
});

test("Anys are opened only as far as the depth limit", () => {
  let value = new Uint8Array(0);
  for (let level = 0; level < 80; level++) value = Event.encode({ detail: { typeUrl: "x/Event", value } });
  for (const maxDepth of [99, 100]) expect(explain(value, Event, { maxDepth }).error).toBeUndefined();
});

test("a Timestamp is also a date, and a Duration seconds", () => {
  const at = "2024-02-29T12:00:00.250Z";
  const bytes = bytesOf({ at, took: "-1.500s", detail: { "@type": "x/google.protobuf.Timestamp", value: at } });
  expect(["2", "3", "1.2"].map((path) => fieldAt(bytes, path).notes)).toEqual([[at], ["-1.500s"], [at]]);
  expect(fieldAt(bytes, "2.1").value).toBe(1709208000);
  expect(explain(fromHex("083c"), schema.message("google.protobuf.Timestamp")).fields[0].notes).toEqual([
    "1970-01-01T00:01:00Z",
  ]);
});

test("a time is that of its merged copies, and none is made up for wrong bytes", () => {
  expect(fieldAt(fromHex("1a0208011a021001"), "3").notes).toEqual(["1.000000001s"]);
  expect(fieldAt(Event.encode({ at: { seconds: 2n ** 60n } }), "2").notes).toEqual(["out of range"]);
  expect(fieldAt(fromHex("120108"), "2").notes).toEqual([]);
  expect(fieldAt(fromHex("1208083c"), "2").notes).toEqual(["cut short"]);
});
