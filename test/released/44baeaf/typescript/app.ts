// An application over the modules that the released `barewire generate` wrote. The hex is from protoc 36.2.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http2";
import type { AddressInfo } from "node:net";
import { clone, create, enumName, equals, fromHex, getOrDefault, type Infer, merge, toHex, WireError } from "barewire";
import { compile } from "barewire/compile";
import { createGrpcClient } from "barewire/grpc";
import { http2Transport } from "barewire/node";
import { fromJsonValue, fromText, packAny, toJsonValue, toText, unpackAny } from "barewire/schema";
import { fromDate, fromMillis, fromStruct, toDate, toMillis, toStruct } from "barewire/wkt";
import { Gauge } from "./gen/common/gauge.js";
import { Currency, Money } from "./gen/common/money.js";
import { Parcel, Parcel_State, type ParcelInit } from "./gen/depot/v1/parcel.js";
import { Depot } from "./gen/depot/v1/service.js";
import { Bag, Record, Record_Level } from "./gen/legacy/record.js";
import { depot_v1_Parcel, type depot_v1_ParcelInit, Parcel as SingleParcel } from "./single.js";

const PARCEL =
  "08818080808080801010ffffffffffffffffff011a070a037465611002220d0a04706f73741205080110f303350700000041000000000000" +
  "00004a0608c0f6f2bc06520808011080cab5ee015a0c0a0a0a04676966741202200162260a20747970652e676f6f676c65617069732e636f" +
  "6d2f636f6d6d6f6e2e4d6f6e6579120210026a050a0368c3a9720208017a02080282010201028a010408031001920101019a01040a026964";

const init: ParcelInit = {
  id: "9007199254740993",
  state: "LOST",
  items: [{ sku: "tea", count: 2 }],
  fees: { post: { currency: Currency.values.EUR, cents: -250 } },
  recipient: { case: "locker", value: 7 },
  weight: 0,
  sentAt: fromDate(new Date("2025-01-31T12:00:00Z")),
  transit: fromMillis(1500),
  labels: toStruct({ gift: true }),
  detail: packAny(Money, { cents: 1n }),
  note: { value: "hé" },
  record: { id: 1 },
  inner: [{ id: 2 }],
  route: Int32Array.of(-1, 1),
  history: new Map([[3n, Parcel_State.values.POSTED]]),
  barcode: Uint8Array.of(1).buffer,
  changed: { paths: ["id"] },
};

// proto3, across files, with the well-known types.
for (const codec of [Parcel, compile(Parcel)]) {
  assert.equal(toHex(codec.encode(init)), PARCEL);
  const parcel: Parcel = codec.decode(fromHex(PARCEL));
  const id: bigint = parcel.id;
  const locker: number | undefined = parcel.recipient?.case === "locker" ? parcel.recipient.value : undefined;
  assert.deepEqual([id, locker, parcel.weight, parcel.route], [9007199254740993n, 7, 0, [-1, 1]]);
  assert.deepEqual(parcel.fees, new Map([["post", { currency: 1, cents: -250n }]]));
  assert.deepEqual([enumName(Parcel_State, parcel.state), parcel.history.get(3n)], ["LOST", 1]);
  assert.ok(parcel.sentAt && parcel.transit && parcel.labels && parcel.detail);
  assert.equal(toDate(parcel.sentAt).toISOString(), "2025-01-31T12:00:00.000Z");
  assert.equal(toMillis(parcel.transit), 1500);
  assert.deepEqual(fromStruct(parcel.labels), { gift: true });
  assert.deepEqual(unpackAny(Money, parcel.detail), { currency: 0, cents: 1n });
  assert.equal(toHex(codec.encode(parcel)), PARCEL);
}

// The helpers, JSON and text format take generated codecs.
const sent: Infer<typeof Parcel> = create(Parcel, { id: 7, history: { 3: "SENT" }, transit: { seconds: 2 } });
assert.deepEqual(toJsonValue(Parcel, sent), { id: "7", transit: "2s", log: { 3: "SENT" } });
assert.ok(equals(Parcel, fromJsonValue(Parcel, toJsonValue(Parcel, sent)), clone(Parcel, sent)));
assert.ok(equals(Parcel, fromText(Parcel, toText(Parcel, sent)), sent));
assert.deepEqual(merge(Parcel, sent, { route: [5] }).route, [5]);

// The single module has every type under both of its names.
const singleInit: depot_v1_ParcelInit = init;
assert.equal(depot_v1_Parcel, SingleParcel);
assert.equal(toHex(SingleParcel.encode(singleInit)), PARCEL);

// proto2: groups, defaults, closed enums, required fields, extensions and message sets.
const RECORD = "080118011802220803000000000000002b0a01612ca2060178aa06030a0162";
const extensions = { "[audit.origin]": "x", "[audit.stamps]": [{ by: "b" }] };
assert.equal(toHex(Record.encode({ id: 1, marks: [1, 2], sums: [3], extra: { remark: "a" }, ...extensions })), RECORD);
const record: Record = Record.decode(fromHex(RECORD));
assert.deepEqual(record, { id: 1, marks: [1, 2], sums: [3n], extra: { remark: "a" }, ...extensions });
assert.equal(getOrDefault(Record, record, "level"), Record_Level.values.HIGH);
assert.equal(getOrDefault(Record, record, "limit"), -9007199254740993n);
assert.deepEqual(getOrDefault(Record, record, "magic"), Uint8Array.of(1, 255));
assert.equal(getOrDefault(Record, record, "ratio"), Infinity);
assert.deepEqual(Record.decode(fromHex("0801 1009")).$unknown, [fromHex("1009")]);
assert.throws(
  () => Record.decode(new Uint8Array(0)),
  (error) => error instanceof WireError && error.code === "missing-field",
);
assert.equal(toHex(Bag.encode({ "[audit.Stamp.in_bag]": { by: "b" } })), "0b10e8071a030a01620c");
assert.equal(Bag.decode(fromHex("0b10e8071a030a01620c"))["[audit.Stamp.in_bag]"]?.by, "b");

// Editions.
const gauge = { present: 0, plain: false, range: { low: -1 }, samples: [1, 2] };
assert.equal(toHex(Gauge.encode(gauge)), "08001b0dffffffff1c20012002");
assert.deepEqual(Gauge.decode(fromHex("08001b0dffffffff1c20012002")), gauge);

// The service, against a server that sends every request back.
const server = createServer().on("stream", (stream) => {
  stream.respond({ ":status": 200, "content-type": "application/grpc" }, { waitForTrailers: true });
  stream.on("wantTrailers", () => stream.sendTrailers({ "grpc-status": "0" })).pipe(stream);
});
await once(server.listen(0, "127.0.0.1"), "listening");
const transport = http2Transport({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` });
const client = createGrpcClient({ transport });
const ids: bigint[] = [(await client.unary(Depot.Say, { id: 1 })).id];
for await (const reply of client.serverStream(Depot.Repeat, { id: 2 })) ids.push(reply.id);
ids.push((await client.clientStream(Depot.Join, [{ id: 3 }])).id);
for await (const reply of client.bidiStream(Depot.Chat, [{ id: 4 }, { id: 5 }])) ids.push(reply.id);
assert.deepEqual(ids, [1n, 2n, 3n, 4n, 5n]);
assert.deepEqual(await client.unary(Depot.Fail, {}), {});
transport.close();
server.close();

// These mistakes stay type errors, so the types above have not become `any`.
export function mistakes(): void {
  // @ts-expect-error: Repeat streams its replies.
  client.unary(Depot.Repeat, {});
  // @ts-expect-error: the enum has no such name.
  Parcel.encode({ state: "FOUND" });
  // @ts-expect-error: a Timestamp's seconds are a bigint.
  Parcel.decode(fromHex("")).sentAt?.seconds.toFixed();
}
