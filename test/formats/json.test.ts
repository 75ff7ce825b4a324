import { field, message } from "barewire";
import { GetStatusResponse } from "barewire/messages";
import { fromJson, packAny, parseProto, SchemaError, toJson } from "barewire/schema";
import { expect, test } from "vitest";
import { own } from "../helpers/protos.ts";

const schema = parseProto(own);
const Order = schema.message("Order");

test.each([
  ["9007199254740993", 9007199254740993n],
  ['"-9223372036854775808"', -(2n ** 63n)],
  ["9.007199254740993e15", 9007199254740993n],
  ["1200e-2", 12n],
  ["-0.0e999999999", 0n],
])("%s is exact", (json, id) => {
  expect(fromJson(Order, `{"id":${json}}`).id).toBe(id);
});

test("each option changes the text as it says", () => {
  const value = { state: 1, placedAt: { seconds: 86400, nanos: 5e8 } };
  expect(toJson(Order, value)).toBe('{"state":"valueOf","placedAt":"1970-01-02T00:00:00.500Z"}');
  expect(toJson(Order, value, { protoNames: true, enumNumbers: true, indent: 1 })).toBe(
    '{\n "state": 1,\n "placed_at": "1970-01-02T00:00:00.500Z"\n}',
  );
  expect(toJson(Order, {}, { emitDefaults: true })).toBe('{"items":[],"x":0,"values":{},"loose":[],"id":"0"}');
});

test("declared codecs, extensions and Any", () => {
  expect(toJson(GetStatusResponse, { codeScanned: true })).toBe('{"codeScanned":true}');
  const Point = message("Point", { x: field(1, "float") });
  const value = {
    payment: { case: "other", value: packAny(Point, { x: 0.1 }) },
    old: { id: 1, "[corner.legacy.Outer.nested]": [2] },
  };
  const text =
    '{"other":{"@type":"type.googleapis.com/Point","x":0.1},"old":{"id":1,"[corner.legacy.Outer.nested]":[2]}}';
  expect(toJson(Order, value, { types: [Point] })).toBe(text);
  expect(Order.encode(fromJson(Order, text, { types: [Point] }))).toEqual(Order.encode(value));
  expect(() => toJson(Order, value)).toThrow("other: the Any holds Point");
});

test("keys that objects inherit are ordinary keys", () => {
  const text = '{"branches":{"__proto__":{},"2":{},"1":{"data":"/w=="}}}';
  expect(toJson(schema.message("Tree"), fromJson(schema.message("Tree"), text))).toBe(text);
});

test("a type that only has a well-known name is an ordinary message", () => {
  const Odd = message("google.protobuf.Timestamp", { text: field(1, "string") });
  expect(toJson(Odd, fromJson(Odd, '{"text":"a"}'))).toBe('{"text":"a"}');
});

test.each([
  [
    '{"items":[{},{"outer":{"top":1.5}}]}',
    "items[1].outer.top: expected an integer from -2147483648 to 2147483647, found 1.5",
  ],
  ['{"far":{"m":1}}', 'far: corner.base.Base has no field "m"; did you mean "n"?'],
  ['{"values":{"yes":1}}', 'values["yes"]: expected true or false'],
  ['{"placedAt":"2025-02-30T00:00:00Z"}', "placedAt: expected a time"],
  ['{"placedAt":null,"placed_at":null}', "given twice"],
  ['{"id":1e999999999}', "id: expected an integer"],
  ['{"old":{}}', 'old: corner.legacy.Outer lacks its required field "id"'],
  ['{\n "id": 1,\n}', "line 3, column 1: expected a JSON string, found }"],
  ['{"id":NaN}', "id: expected an integer"],
  ["[]", "expected an object for corner.scopes.v1.Order, found a list"],
  [{ id: 1 }, "expected text, found an Object"],
])("%j is refused with its path or place", (text, problem) => {
  expect(() => fromJson(Order, text)).toThrow(
    expect.objectContaining({
      constructor: SchemaError,
      code: "invalid-json",
      message: expect.stringContaining(problem),
    }),
  );
});
