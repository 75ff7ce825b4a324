import { field, fromHex, map, message, toHex, WireError } from "barewire";
import { fromText, packAny, parseProto, toText, unpackAny } from "barewire/schema";
import { expect, test } from "vitest";
import { own } from "../helpers/protos.ts";
import { vectors } from "../vectors/hard-cases.json";

const schema = parseProto(own);
const [Order, Outer] = [schema.message("Order"), schema.message("Outer")];

test.each(vectors.filter((vector) => vector.proto))(
  "hard case $name",
  ({ name, proto, type, hex, protocText, protocRefuses, reencoded }) => {
    const Type = parseProto(proto).message(type);
    if (protocRefuses) return expect(() => Type.decode(fromHex(hex))).toThrow(WireError);
    const value = Type.decode(fromHex(hex));
    if (name === "string-cut-utf8-proto2") return expect(value).toEqual({ s: "a\ufffd", n: 9 });
    expect(toText(Type, value)).toBe(protocText);
    expect(toHex(Type.encode(value))).toBe(reencoded ?? hex);
    if (reencoded !== undefined) expect(toHex(Type.encode(fromText(Type, protocText)))).toBe(reencoded);
  },
);

test.each([
  ["id: 1\n  itms {}", 'line 2, column 3: corner.scopes.v1.Order has no field "itms"; did you mean "items"?'],
  ["id: 9223372036854775808", "column 5: expected an integer from -9223372036854775808 to 9223372036854775807"],
  ["id: 1.5", "column 5: expected an integer"],
  ["id: 1 id: 2", 'column 7: "id" is given twice'],
  ['card: "" other {}', 'another member of the oneof "payment"'],
  ['card: "\\377"', "not UTF-8"],
  ["state: UNSETT", 'did you mean "UNSET"?'],
  ["7: 1", "a number cannot be read"],
  ["old {}", 'column 6: corner.legacy.Outer lacks its required field "id"'],
  ["other { [x/a.B] {} }", "the Any holds a.B"],
  ["items {", "found the end of the text"],
])("%j is refused with its place", (text, problem) => {
  expect(() => fromText(Order, text)).toThrow(problem);
});

test("options let unknown and missing fields pass", () => {
  const value = fromText(Outer, "later { a: 1 } foo_bar: 2", { ignoreUnknownFields: true, allowPartial: true });
  expect(() => Outer.encode(value)).toThrow("required");
  const bytes = Outer.encode(value, { allowPartial: true });
  expect(() => Outer.decode(bytes)).toThrow("required");
  expect(Outer.decode(bytes, { allowPartial: true })).toEqual(value);
});

test("declared codecs have text format and Any too", () => {
  const Score = message("Score", { playerId: field(1, "uint64"), byLevel: map(2, "int32", "float") });
  const value = { playerId: 5n, byLevel: new Map([[-1, 0.5]]) };
  expect(toText(Score, { ...value, playerId: "5" })).toBe("player_id: 5\nby_level {\n  key: -1\n  value: 0.5\n}\n");
  expect(fromText(Score, toText(Score, value))).toEqual(value);
  expect(() => toText(Score, { playerId: -1 })).toThrow("field playerId");
  const other = packAny(Score, value);
  expect(unpackAny(Score, other)).toEqual(value);
  expect(unpackAny(Order, other)).toBeUndefined();
  const text = "other { [type.googleapis.com/Score] { player_id: 5 by_level { key: -1 value: .5 } } }";
  expect(fromText(Order, text, { types: [Score] }).payment.value).toEqual(other);
});
