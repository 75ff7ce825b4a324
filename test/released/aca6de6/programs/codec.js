import assert from "node:assert/strict";
import {
  BytesError,
  decodeDelimited,
  decodeVarint,
  encodeDelimited,
  encodeVarint,
  enumeration,
  field,
  fromBase58,
  fromBase64,
  fromHex,
  map,
  message,
  oneof,
  optional,
  Reader,
  readFields,
  repeated,
  required,
  toBase58,
  toBase64,
  toHex,
  WireError,
  WireType,
  Writer,
} from "barewire";
import { assertHas, collect, config, failure } from "./support.js";

const wireError = failure(WireError, "WireError");
const bytesError = failure(BytesError, "BytesError");

// Each scalar type, through the Writer, the Reader and a codec.
for (const [type, value, hex] of [
  ["int32", -1, "08ffffffffffffffffff01"],
  ["uint32", 150, "089601"],
  ["sint32", -2, "0803"],
  ["bool", true, "0801"],
  ["int64", 2n ** 53n + 1n, "088180808080808010"],
  ["uint64", 2n ** 64n - 1n, "08ffffffffffffffffff01"],
  ["sint64", -3n, "0805"],
  ["fixed32", 1, "0d01000000"],
  ["sfixed32", -2, "0dfeffffff"],
  ["float", 1.5, "0d0000c03f"],
  ["fixed64", 1n, "090100000000000000"],
  ["sfixed64", -2n, "09feffffffffffffff"],
  ["double", -0, "090000000000000080"],
  ["string", "é", "0a02c3a9"],
  ["bytes", Uint8Array.of(1, 2), "0a020102"],
]) {
  assert.equal(toHex(new Writer()[type](1, value).finish()), hex);
  const reader = new Reader(fromHex(hex));
  assert.deepEqual(
    [reader.next(), reader.field, reader[type](), reader.offset, reader.next()],
    [true, 1, value, hex.length / 2, false],
  );
  const Box = message("Box", { value: field(1, type) });
  assert.equal(toHex(Box.encode({ value })), hex);
  assert.deepEqual(Box.decode(fromHex(hex)), { value });
}

const writer = new Writer()
  .message(1, (inner) => inner.int64(1, "7"))
  .message(2, fromHex("0801"))
  .group(3, (inner) => {
    inner.int64(1, 2);
  })
  .packed(4, "uint32", Uint32Array.of(3, 270))
  .raw(fromHex("2800"));
const nested = "0a020807120208011b08021c2203038e022800";
assert.deepEqual([toHex(writer.view()), toHex(writer.finish()), toHex(writer.finish())], [nested, nested, ""]);
assert.equal(
  toHex(
    writer
      .int32(1, 1)
      .reset()
      .message(1, () => {})
      .finish(),
  ),
  "0a00",
);

const reader = new Reader(fromHex(nested), config);
reader.next();
const inner = reader.message();
assert.deepEqual(
  [inner.next(), inner.int32(), reader.next(), reader.next(), reader.wireType],
  [true, 7, true, true, WireType.SGROUP],
);
assert.deepEqual([reader.group().next(), reader.next(), reader.packed("uint32")], [true, true, [3, 270]]);
assertHas(WireType, { VARINT: 0, I64: 1, LEN: 2, SGROUP: 3, EGROUP: 4, I32: 5 });
assertHas(readFields(fromHex("089601 12026869"), config)[1], {
  number: 2,
  wireType: 2,
  value: fromHex("6869"),
  start: 3,
  tagEnd: 4,
  valueStart: 5,
  valueEnd: 7,
  end: 7,
});
assert.deepEqual(decodeVarint(encodeVarint(150)), { value: 150n, length: 2 });
assert.deepEqual(decodeVarint(fromHex("089601"), 1), { value: 150n, length: 2 });

const list = ["0801", "0802", "0803"].map(fromHex);
const chunks = list.map(encodeDelimited);
for (const stream of [chunks, new Blob(chunks).stream(), Buffer.concat(chunks)])
  assert.deepEqual((await collect(decodeDelimited(stream, config))).map(toHex), ["0801", "0802", "0803"]);

const Role = enumeration("Role", { GUEST: 0, ADMIN: 1 });
const Level = enumeration("Level", { LOW: 1 }, { closed: true });
const Person = message("Person", {
  fullName: field(1, "string"),
  age: optional(2, "int32", { default: 18 }),
  friends: repeated(3, () => Person),
  role: field(4, Role),
  scores: map(5, "string", "int64"),
  contact: oneof({ phone: field(6, "string"), email: field(7, "string", { name: "e_mail", jsonName: "mail" }) }),
  marks: repeated(8, "int32", { packed: false }),
  level: optional(9, Level),
});
const ada = {
  fullName: "Ada",
  age: 0,
  role: 1,
  scores: new Map([
    ["b", 7],
    ["a", "8"],
  ]),
  contact: { case: "phone", value: "5" },
  marks: [1, 2],
};
assert.equal(toHex(Person.encode(ada)), "0a03416461100020012a050a016210072a050a0161100832013540014002");
assert.deepEqual(Person.decode(Person.encode(ada)), {
  ...ada,
  friends: [],
  scores: new Map([
    ["b", 7n],
    ["a", 8n],
  ]),
});
assert.equal(Person.decode(Person.encode({ friends: [{ fullName: "Bo" }], age: null })).friends[0].fullName, "Bo");
const unknown = Person.decode(fromHex("4807 7801"));
assert.deepEqual(
  [unknown.level, unknown.age, unknown.$unknown.map(toHex).join("")],
  [undefined, undefined, "48077801"],
);
assert.equal(toHex(Person.encode(unknown)), "48077801");
assertHas(Level, { name: "Level", values: { LOW: 1 }, closed: true });
assert.equal(Person.name, "Person");
assertHas(Person.fields[0], {
  number: 1,
  key: "fullName",
  name: "full_name",
  label: "implicit",
  type: "string",
  packed: false,
});
assertHas(Person.fields[1], { label: "optional", default: 18 });
assert.equal(Person.fields[2].type, Person);
assertHas(Person.fields[4], { label: "map", keyType: "string", type: "int64" });
assertHas(Person.fields[6], { key: "email", name: "e_mail", jsonName: "mail", oneof: "contact" });

const Id = message("Id", { id: required(1, "int32") });
const Old = message("Old", { id: field(1, Id, { group: true }), text: field(2, "string", { lenientUtf8: true }) });
assert.deepEqual(Old.decode(fromHex("0b08010c 1201ff")), { id: { id: 1 }, text: "\ufffd" });
assert.deepEqual(Id.decode(Id.encode({}, { allowPartial: true }), { allowPartial: true }), {});
assert.equal(toHex(Id.encode({ id: 1, other: 2 }, { ...config, ignoreUnknownKeys: true })), "0801");
assert.deepEqual(Id.decode(list[0].slice().buffer, { ...config, maxDepth: 5 }), { id: 1 });

// As callbacks, functions lose `this`, and get an index and a list where their options go.
assert.deepEqual(list.map(Id.decode), [{ id: 1 }, { id: 2 }, { id: 3 }]);
assert.deepEqual(list.map(Id.decode).map(Id.encode), list);
assert.deepEqual(list.map(toBase64), ["CAE=", "CAI=", "CAM="]);
assert.deepEqual(list.map(toBase64).map(fromBase64), list);
assert.deepEqual(list.map(toBase58).map(fromBase58), list);
assert.deepEqual(
  list.map(readFields).map(([{ value }]) => value),
  [1n, 2n, 3n],
);
assert.deepEqual([1, 150].map(encodeVarint).map(toHex), ["01", "9601"]);
assert.deepEqual({ ...Id }.decode(list[0]), { id: 1 });
assert.equal(toBase64(fromHex("FB ff"), { ...config, url: true }), "-_8");
assert.equal(toBase58(fromHex("0001ff"), config), "19p");

assert.throws(() => Person.decode(fromHex("0a0970")), wireError("truncated", { offset: 1, path: "fullName" }));
assert.throws(() => readFields(fromHex("0f")), wireError("invalid-tag"));
assert.throws(() => readFields(fromHex("08ffffffffffffffffffff01")), wireError("invalid-varint"));
assert.throws(() => Person.decode(fromHex("0a01ff")), wireError("invalid-utf8"));
assert.throws(() => readFields(fromHex("0b14")), wireError("unmatched-group"));
assert.throws(() => {
  const reader = new Reader(list[0]);
  reader.next();
  reader.string();
}, wireError("wrong-wire-type"));
assert.throws(() => Person.decode(fromHex("1a041a021a00"), { maxDepth: 1 }), wireError("too-deep"));
await assert.rejects(collect(decodeDelimited(chunks, { maxBytes: 1 })), wireError("too-large"));
assert.throws(
  () => Person.encode({ friends: [{ age: 2 ** 31 }] }),
  wireError("invalid-value", { path: "friends[0].age" }),
);
assert.throws(() => Person.encode({ level: 7 }), wireError("invalid-value"));
assert.throws(() => Person.encode({ other: 1 }), wireError("unknown-key"));
assert.throws(() => Id.decode(fromHex("")), wireError("missing-field"));
assert.throws(
  () => message("Twice", { a: field(1, "bool"), b: field(1, "bool") }).encode({}),
  wireError("invalid-declaration"),
);
assert.throws(() => new Reader(list[0]).int32(), wireError("misuse"));
assert.throws(() => Id.decode("0801"), bytesError("not-bytes"));
assert.throws(() => fromHex("0g"), bytesError("invalid-hex"));
assert.throws(() => fromBase64("!!!!"), bytesError("invalid-base64"));
assert.throws(() => fromBase58("0"), bytesError("invalid-base58"));
assert.throws(() => fromBase58("222", { maxLength: 2 }), bytesError("too-long"));

wireError("truncated", { reason: "why", offset: 3, path: "a.b" })(new WireError("truncated", "why", 3, "a.b"));
wireError("misuse", { message: "why", offset: undefined, path: "" })(new WireError("misuse", "why"));
bytesError("too-long", { message: "why" })(new BytesError("too-long", "why"));
assert.ok(!(new BytesError("too-long", "why") instanceof WireError));
class OwnError extends WireError {}
assert.ok(new OwnError("misuse", "why") instanceof OwnError && !(new WireError("misuse", "why") instanceof OwnError));
