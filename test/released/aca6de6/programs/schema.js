import assert from "node:assert/strict";
import { field, fromHex, message, optional, repeated, toHex } from "barewire";
import {
  fromJson,
  fromText,
  loadDescriptorSet,
  packAny,
  parseProto,
  SchemaError,
  toJson,
  toText,
  unpackAny,
} from "barewire/schema";
import { assertHas, config, failure, readStored, shop } from "./support.js";

const schemaError = failure(SchemaError, "SchemaError");
const json = (...args) => JSON.parse(toJson(...args));
const [Order, Note, Record] = ["shop.v1.Order", "v1.Note", "Record"].map((name) => shop.message(name));

assert.ok(shop.list("files").includes("legacy.proto") && shop.list("messages").includes("shop.v1.Order.Line"));
assert.ok(shop.list("enums").includes("legacy.Record.Level"));
assert.deepEqual(shop.list("services"), ["shop.v1.Echo"]);
assertHas(shop.enumeration("Level"), { name: "legacy.Record.Level", values: { LOW: 1, HIGH: 2 }, closed: true });
assert.deepEqual(
  shop.service("Echo").methods.map(({ stream }) => stream),
  [undefined, "server", "client", "both", undefined],
);
assertHas(shop.method("Echo/Say"), { service: "shop.v1.Echo", method: "Say", request: Note, response: Note });
assert.match(shop.toTypeScript(["shop.proto"]), /export const Order\b/);
assert.match(shop.toProto("Note"), /string text = 1;/);

const order = {
  orderId: 2n ** 53n + 1n,
  status: 2,
  totals: new Map([["usd", -3n]]),
  payment: { case: "card", value: "x" },
  placedAt: { seconds: 1n },
  record: { id: 1, marks: [1, 2], extra: { remark: "r" }, "[legacy.origin]": "o" },
};
const hex = "0881808080808080101002" + "22070a0375736410052a017842020801" + "520f0801180118022b0a01722ca206016f";
const readImport = (name) => (name === "legacy.proto" ? readStored(name) : undefined);
for (const schema of [
  shop,
  parseProto(readStored("shop.proto"), { ...config, readImport }),
  parseProto({ "shop.proto": shop.toProto("shop.proto"), "legacy.proto": shop.toProto("legacy.proto") }),
  loadDescriptorSet(shop.toDescriptorSet(), config),
  loadDescriptorSet(shop.toDescriptorSet(), { lenient: true }),
])
  assert.equal(toHex(schema.message("Order").encode(order)), hex);
const editions = ["2023", "2024"]
  .map((edition) => `edition = "${edition}"; message M { int32 a = 1; }`)
  .map(parseProto);
assert.deepEqual(
  editions.map((schema) => toHex(schema.message("M").encode({ a: 0 }))),
  ["0800", "0800"],
);

assert.deepEqual(json(Order, order, config), {
  orderId: "9007199254740993",
  status: "STATUS_PAID",
  totals: { usd: "-3" },
  card: "x",
  placedAt: "1970-01-01T00:00:01Z",
  record: { id: 1, marks: [1, 2], extra: { remark: "r" }, "[legacy.origin]": "o" },
});
assert.deepEqual(fromJson(Order, toJson(Order, order), config), Order.decode(fromHex(hex)));
assert.deepEqual(fromText(Order, toText(Order, order, config), config), Order.decode(fromHex(hex)));
assert.deepEqual(json(Order, { orderId: 1, status: 2 }, { protoNames: true, enumNumbers: true }), {
  order_id: "1",
  status: 2,
});
assert.equal(toJson(Note, {}, { emitDefaults: true, indent: 1 }), '{\n "text": "",\n "count": 0\n}');
const withUnknown = Note.decode(fromHex("0a0161 1801"));
let wasTold = false;
assert.equal(
  toJson(Note, withUnknown, {
    onUnknownFields: () => {
      wasTold = true;
    },
  }),
  '{"text":"a"}',
);
assert.ok(wasTold);
assert.deepEqual(
  [toText(Note, withUnknown), toText(Note, withUnknown, { unknownFields: false })],
  ['text: "a"\n3: 1\n', 'text: "a"\n'],
);
assert.equal(fromJson(Note, '{"other": 1, "count": 2}', { ignoreUnknownFields: true }).count, 2);
assert.equal(fromText(Note, "other: 1 count: 0x2", { ignoreUnknownFields: true }).count, 2);
assert.equal(fromJson(Record, "{}", { allowPartial: true }).id, undefined);

const detail = packAny(Note, { text: "hi" });
assert.deepEqual(detail, { typeUrl: "type.googleapis.com/shop.v1.Note", value: fromHex("0a026869") });
assert.deepEqual([unpackAny(Note, detail), unpackAny(Order, detail)], [{ text: "hi", count: 0 }, undefined]);
assert.deepEqual(json(Order, { detail }).detail, { "@type": detail.typeUrl, text: "hi" });

// Under a codec that no schema made, an Any still opens the built-in types, and those given as `types`.
const Any = message("google.protobuf.Any", { typeUrl: field(1, "string"), value: field(2, "bytes") });
const Event = message("Event", { detail: field(1, Any) });
for (const [name, hex, content, options] of [
  ["google.protobuf.Timestamp", "0801", { value: "1970-01-01T00:00:01Z" }],
  ["google.protobuf.Duration", "0803", { value: "3s" }],
  ["google.protobuf.Int64Value", "0803", { value: "3" }],
  ["google.protobuf.Struct", "0a070a016112022001", { value: { a: true } }],
  ["google.protobuf.FieldMask", "0a03615f62", { value: "aB" }],
  ["google.protobuf.Api", "0a0161", { name: "a" }],
  ["google.protobuf.Type", "0a0161", { name: "a" }],
  ["google.protobuf.FileDescriptorProto", "0a0161", { name: "a" }],
  ["shop.v1.Note", "0a0161", { text: "a" }, { types: shop }],
  ["shop.v1.Note", "0a0161", { text: "a" }, { types: [Note] }],
]) {
  const event = { detail: { typeUrl: `type.googleapis.com/${name}`, value: fromHex(hex) } };
  assert.deepEqual(json(Event, event, options), { detail: { "@type": event.detail.typeUrl, ...content } });
  assert.deepEqual(fromJson(Event, toJson(Event, event, options), options), event);
}
assert.equal(
  toHex(fromText(Event, 'detail { [type.googleapis.com/google.protobuf.Api] { name: "a" } }').detail.value),
  "0a0161",
);
const Timestamp = message("google.protobuf.Timestamp", { seconds: field(1, "int64"), nanos: field(2, "int32") });
assert.equal(json(Timestamp, { seconds: 1 }), "1970-01-01T00:00:01Z");
const Mixed = message("Mixed", { notes: repeated(1, Note), data: optional(2, "bytes") });
assert.deepEqual(json(Mixed, { notes: [{ count: 1 }], data: fromHex("ff") }), { notes: [{ count: 1 }], data: "/w==" });

assert.throws(
  () => parseProto("message A {\n  ?"),
  schemaError("invalid-proto", { file: "schema.proto", line: 2, column: 3 }),
);
assert.throws(() => loadDescriptorSet(fromHex("0a05")), schemaError("invalid-descriptor"));
assert.throws(() => parseProto('import "b.proto"; message A { optional B b = 1; }'), schemaError("missing-import"));
assert.throws(() => shop.message("Absent"), schemaError("unknown-symbol"));
assert.throws(() => fromJson(Note, '{"count": "x"}'), schemaError("invalid-json", { path: "count" }));
assert.throws(() => fromText(Note, "other: 1"), schemaError("invalid-text", { line: 1 }));
assert.throws(() => toJson(Timestamp, { seconds: 2n ** 60n }), schemaError("invalid-value"));
assert.throws(
  () => fromText(shop.message("Category"), "children { children { children {} } }", { maxDepth: 1 }),
  schemaError("too-deep"),
);
const place = { file: "a.proto", line: 1, column: 2 };
schemaError("invalid-proto", { reason: "why", ...place })(new SchemaError("invalid-proto", "why", place));
schemaError("invalid-json", { path: "a" })(new SchemaError("invalid-json", "why", { path: "a" }));
schemaError("too-deep", { message: "why" })(new SchemaError("too-deep", "why"));
