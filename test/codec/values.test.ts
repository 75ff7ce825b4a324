import {
  clone,
  create,
  enumeration,
  enumName,
  equals,
  field,
  fromHex,
  getOrDefault,
  map,
  merge,
  message,
  oneof,
  optional,
  repeated,
  required,
  toHex,
} from "barewire";
import { compile } from "barewire/compile";
import { parseProto } from "barewire/schema";
import { describe, expect, test } from "vitest";
import { refusal } from "../helpers/wire.ts";

const Status = enumeration("Status", { NEW: 0, PAID: 2, SETTLED: 2, LOST: -1 });
const Order = message("Order", {
  status: field(1, Status),
  history: repeated(2, Status),
  byDay: map(3, "sint32", Status),
  flags: map(4, "bool", "int64"),
  ids: map(5, "uint64", "string"),
  pick: oneof({ last: field(6, Status), next: field(7, () => Order) }),
  data: field(8, "bytes"),
  ratios: repeated(9, "double"),
  ratio: optional(10, "float"),
});

describe.each([
  ["the table engine", Order],
  ["the compiled engine", compile(Order)],
])("%s", (_, Type) => {
  test.each([
    [{ status: "PAID" }, { status: 2 }],
    [{ status: "NEW" }, {}],
    [{ history: ["LOST", 7, "NEW"] }, { history: [-1, 7, 0] }],
    [{ pick: { case: "last", value: "NEW" } }, { pick: { case: "last", value: 0 } }],
    [{ byDay: { "-1": "PAID" } }, { byDay: new Map([[-1, 2]]) }],
    [
      { flags: { true: 1, false: "2" } },
      {
        flags: new Map([
          [true, 1n],
          [false, 2n],
        ]),
      },
    ],
    [{ ids: { "18446744073709551615": "a" } }, { ids: new Map([[2n ** 64n - 1n, "a"]]) }],
  ])("takes %j", (loose, exact) => {
    expect(Type.encode(loose)).toEqual(Order.encode(exact));
  });

  test.each([
    [{ status: "paid" }, "status", /a name of Status, found another string; did you mean "PAID"/],
    [{ status: "2" }, "status", /a name of Status/],
    [{ history: [0, "toString"] }, "history[1]", /a name of Status/],
    [{ byDay: { "": 0 } }, 'byDay[""]', /an integer/],
    [{ byDay: { "0x10": 0 } }, 'byDay["0x10"]', /an integer/],
    [{ flags: { 1: 0 } }, 'flags["1"]', /a boolean/],
    [{ ids: { 1: "a", "01": "b" } }, 'ids["01"]', /twice/],
    [{ ids: { 1: undefined } }, 'ids["1"]', /a string/],
  ])("refuses %j", (value, path, text) => {
    expect(refusal(() => Type.encode(value))).toMatchObject({
      code: "invalid-value",
      path,
      message: expect.stringMatching(text),
    });
    expect(refusal(() => Type.encode(value, { deterministic: true })).code).toBe("invalid-value");
  });

  test("deterministic writes every NaN alike, and sorts keys of mixed forms at any depth", () => {
    const odd = Type.decode(fromHex("4a08 010000000000f8ff 55 0100c0ff"));
    expect(toHex(Type.encode(odd, { deterministic: true }))).toBe("4a08000000000000f87f550000c07f");
    const nested = (keys) => ({ pick: { case: "next", value: { ids: new Map(keys.map((key) => [key, ""])) } } });
    expect(Type.encode(nested(["10", 100n, "9", 2]), { deterministic: true })).toEqual(
      Order.encode(nested([2, 9, 10, 100])),
    );
  });
});

test("create fills in defaults, and leaves required fields for later", () => {
  expect(create(Order)).toStrictEqual(Order.decode(fromHex("")));
  expect(create(Order, { flags: { true: 5 } }).flags).toEqual(new Map([[true, 5n]]));
  expect(create(message("M", { id: required(1, "int32") }))).toEqual({});
  expect(refusal(() => create(Order, { staus: 1 })).code).toBe("unknown-key");
});

test("clone and merge share nothing with their arguments", () => {
  const bytes = fromHex("120102 420107 7801");
  const original = Order.decode(bytes);
  const copies = [clone(Order, original), merge(Order, original, {}), merge(Order, {}, original)];
  bytes.fill(0);
  original.history.push(0);
  for (const copy of copies) expect(toHex(Order.encode(copy))).toBe("1201024201077801");
});

test.each([
  ["4a08000000000000f87f", "4a08010000000000f8ff", true],
  ["5500000000", "5500000080", false],
  ["", "5500000000", false],
  ["", "7801", false],
  ["7801 7002", "7002 7801", true],
  ["3a04 7801 7002", "3a04 7002 7801", true],
  ["7801 7802", "7802 7801", false],
])("equals of %s and %s is %s", (a, b, isEqual) => {
  expect(equals(Order, Order.decode(fromHex(a)), Order.decode(fromHex(b)))).toBe(isEqual);
});

test("enumName gives the first name of a number", () => {
  expect([2, -1, 9, undefined].map((number) => enumName(Status, number))).toEqual([
    "PAID",
    "LOST",
    undefined,
    undefined,
  ]);
});

test("getOrDefault reads an absent field as protobuf does", () => {
  const M = parseProto(`enum E { B = 2; C = 3; }
    message M {
      optional int64 a = 1 [default = -7]; optional bytes b = 2 [default = "\\x01"]; optional E c = 3 [default = C];
      optional E d = 4; optional string e = 5; optional M f = 6; repeated int32 g = 7;
      oneof pick { float h = 8 [default = inf]; bool i = 9; }
    }`).message("M");
  const all = (value) => M.fields.map(({ key }) => getOrDefault(M, value, key));
  expect(all({})).toEqual([-7n, fromHex("01"), 3, 2, "", { g: [] }, [], Number.POSITIVE_INFINITY, false]);
  expect(all(M.decode(fromHex("0800 4801")))).toMatchObject({ 0: 0n, 8: true });
  expect(getOrDefault(message("N", { s: optional(1, Status, { default: "PAID" }) }), {}, "s")).toBe(2);
  expect(refusal(() => getOrDefault(M, {}, "z")).code).toBe("unknown-key");
});

test.each([create, clone, merge, equals, enumName, getOrDefault])(
  "helper %# refuses a value in place of the type",
  (helper) => {
    expect(refusal(() => helper({ status: 1 }, {}, {})).code).toBe("invalid-value");
  },
);
