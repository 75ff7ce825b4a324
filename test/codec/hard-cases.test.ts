import { type Codec, enumeration, field, fromHex, map, message, oneof, optional, repeated, toHex } from "barewire";
import { expect, test } from "vitest";
import { refusal } from "../helpers/wire.ts";
import { vectors as cases } from "../vectors/hard-cases.json";

const Sub = message("Sub", { a: field(1, "int32"), b: field(2, "int32") });
const Open = enumeration("E", { ZERO: 0, ONE: 1 });
const Info = message("Info", { reason: field(1, "string"), domain: field(2, "string") });
const Detail = message("Detail", { typeUrl: field(1, "string"), value: field(2, Info) });
const text = { s: field(1, "string") };
const number = { a: field(1, "int32") };
const strings = { m: map(1, "string", "string") };

/** For each case: the fields of its message, and the value that it decodes to or the code of its error. */
// biome-ignore format: a row for each case
const expectations: Record<string, [Parameters<typeof message>[1], object | string]> = {
  "int64-above-2p53": [{ a: field(1, "int64"), b: field(2, "fixed64") }, { a: 9007199254740993n, b: 1234567890123456789n }],
  "int32-negative-10-bytes": [{ ...number, r: repeated(2, "int32") }, { a: -42, r: [-7, 3] }],
  "enum-negative": [{ e: field(1, enumeration("E", { ZERO: 0, BELOW: -3 })) }, { e: -3 }],
  "enum-unknown-open": [{ e: field(1, Open), r: repeated(2, Open) }, { e: 77, r: [1, 77] }],
  "float-negative-zero": [{ d: field(1, "double"), f: field(2, "float") }, { d: -0, f: -0 }],
  "fixed-width-in-subarray": [
    { d: field(1, "double"), f: field(2, "float"), x: field(3, "fixed32") },
    { d: 12.625, f: -0.75, x: 305419896 },
  ],
  "field-number-max": [{ a: field(268435456, "int32"), b: field(536870911, "string") }, { a: 5, b: "top" }],
  "string-leading-bom-short": [text, { s: "\ufeffab" }],
  "string-emoji": [text, { s: "é漢🦊" }],
  "string-encoded-surrogate": [text, "invalid-utf8"],
  "string-cut-utf8-proto2": [
    { s: optional(1, "string", { lenientUtf8: true }), n: optional(2, "int32") },
    { s: "a\ufffd", n: 9 },
  ],
  "packed-and-unpacked-mixed": [{ r: repeated(1, "int32") }, { r: [1, 2, 3, 400] }],
  "merge-singular-message": [{ s: field(1, Sub), t: field(2, "string") }, { s: { a: 4, b: 8 }, t: "new" }],
  "oneof-zero-member": [
    { k: oneof({ n: field(1, "int32"), m: field(2, "int32") }), o: optional(3, "int32") },
    { k: { case: "m", value: 0 }, o: 0 },
  ],
  "implicit-defaults-omitted": [
    { n: field(1, "int32"), s: field(2, "string"), b: field(3, "bool") },
    { n: 0, s: "", b: false },
  ],
  "map-missing-value": [strings, { m: new Map([["k", ""]]) }],
  "map-missing-message-value": [{ m: map(1, "int32", Sub) }, { m: new Map([[2, { a: 0, b: 0 }]]) }],
  "map-entry-unknown-field": [{ m: map(1, "string", "int32") }, { m: new Map([["k", 1]]) }],
  "map-object-prototype-keys": [strings, { m: new Map([["__proto__", "p"], ["constructor", "c"]]) }],
  "unknown-fields-kept": [number, { a: 1, $unknown: [fromHex("3a056e6577657240ac02")] }],
  "group-known": [
    { item: optional(1, message("Item", { x: optional(2, "int32") }), { group: true }), n: optional(3, "int32") },
    { item: { x: 7 }, n: 1 },
  ],
  "group-wrong-end": [{ n: field(3, "int32") }, "unmatched-group"],
  "editions-2023": [
    {
      n: optional(1, "int32"),
      s: field(2, message("Sub", { a: optional(1, "int32"), b: optional(2, "int32") }), { group: true }),
    },
    { n: 0, s: { a: 4 } },
  ],
  "truncated-string": [text, "truncated"],
  "truncated-varint": [{ u: field(1, "uint64") }, "truncated"],
  "pooled-buffer-zero-padding": [number, "invalid-tag"],
  "grpc-status-details": [
    { code: field(1, "int32"), message: field(2, "string"), details: repeated(3, Detail) },
    {
      code: 5,
      message: "no such row",
      details: [{ typeUrl: "type.googleapis.com/google.rpc.ErrorInfo", value: { reason: "ROW_GONE", domain: "db.test" } }],
    },
  ],
};

// protoc keeps invalid UTF-8 as it came. A JavaScript string cannot, so U+FFFD is written back.
const rewritten = { "string-cut-utf8-proto2": "0a0461efbfbd1009" };

const typed = cases.filter((hardCase) => hardCase.proto);
const codecOf = (name: string): Codec => message("M", expectations[name][0]);

test("no typed case is left out", () => {
  expect(Object.keys(expectations).sort()).toEqual(typed.map(({ name }) => name).sort());
});

test.each(typed.filter((hardCase) => !hardCase.protocRefuses))(
  "$name is read and written",
  ({ name, hex, reencoded }) => {
    const value = codecOf(name).decode(fromHex(`ff${hex}ff`).subarray(1, -1));
    expect(value).toStrictEqual(expectations[name][1]);
    expect(toHex(codecOf(name).encode(value))).toBe(rewritten[name] ?? reencoded ?? hex);
  },
);

test.each(typed.filter((hardCase) => hardCase.protocRefuses))("$name is refused", ({ name, hex }) => {
  expect(refusal(() => codecOf(name).decode(fromHex(hex))).code).toBe(expectations[name][1]);
});
