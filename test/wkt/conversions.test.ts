import { runInNewContext } from "node:vm";
import * as es from "@bufbuild/protobuf";
import * as esWkt from "@bufbuild/protobuf/wkt";
import { equals, WireError } from "barewire";
import {
  Duration,
  fromDate,
  fromMillis,
  fromStruct,
  Struct,
  Timestamp,
  toDate,
  toMillis,
  toStruct,
} from "barewire/wkt";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const FIRST = new Date("0001-01-01T00:00:00.000Z");
const LAST = new Date("9999-12-31T23:59:59.999Z");
const LONGEST = 315_576_000_000;
const nanos = fc.integer({ min: 0, max: 999_999_999 });
const holds = (...args) => fc.assert(fc.property(...args), { numRuns: 500 });

function expectRefusal(run, text) {
  expect(run).toThrow(WireError);
  expect(run).toThrow(text);
}

describe("agreement with protobuf-es", () => {
  test.each([
    ["before 1970", FIRST, new Date(-1)],
    ["around 1970", new Date(-3000), new Date(3000)],
    ["after 1970", new Date(0), LAST],
  ])("dates %s", (_, min, max) => {
    holds(fc.date({ min, max, noInvalidDate: true }), nanos, (date, nanos) => {
      const theirs = esWkt.timestampFromDate(date);
      expect(Timestamp.encode(fromDate(date))).toEqual(es.toBinary(esWkt.TimestampSchema, theirs));
      expect(toDate(fromDate(date))).toEqual(date);
      // protobuf-es rounds the last half millisecond into the year 10000.
      const rounded = Math.min(+esWkt.timestampDate({ ...theirs, nanos }), +LAST);
      expect(+toDate({ seconds: theirs.seconds, nanos })).toBe(rounded);
    });
  });

  test("durations of both signs", () => {
    const millis = fc.oneof(fc.integer({ min: 0, max: 3000 }), fc.integer({ min: 0, max: LONGEST * 1000 }));
    holds(millis, nanos, fc.constantFrom(1, -1), (length, fraction, sign) => {
      const ms = sign * length + 0;
      const theirs = esWkt.durationFromMs(ms);
      expect(Duration.encode(fromMillis(ms))).toEqual(es.toBinary(esWkt.DurationSchema, theirs));
      expect(toMillis(fromMillis(ms))).toBe(ms);
      const duration = { seconds: theirs.seconds, nanos: sign * fraction };
      expect(toMillis(duration)).toBe(esWkt.durationMs(duration));
    });
  });

  test("JSON objects", () => {
    const key = fc.string().filter((key) => key !== "__proto__");
    const values = fc.jsonValue({ maxDepth: 4 }).filter((json) => !JSON.stringify(json).includes("__proto__"));
    holds(fc.dictionary(key, values, { noNullPrototype: true }), (object) => {
      const theirs = Struct.decode(es.toBinary(esWkt.StructSchema, es.fromJson(esWkt.StructSchema, object)));
      expect(equals(Struct, toStruct(object), theirs)).toBe(true);
      const back = es.toJson(esWkt.StructSchema, es.fromBinary(esWkt.StructSchema, Struct.encode(toStruct(object))));
      expect(fromStruct(theirs)).toEqual(back);
    });
  });
});

describe("time", () => {
  test("takes what encode takes, and a Date of another realm", () => {
    expect(toDate({ seconds: "-1" })).toEqual(new Date(-1000));
    expect(toMillis({ seconds: 2 })).toBe(2000);
    expect(fromDate(runInNewContext("new Date(-1)"))).toEqual({ seconds: -1n, nanos: 999_000_000 });
  });

  test("does not round out of the range", () => {
    const nanos = 999_999_000;
    expect(toDate({ seconds: 253_402_300_799, nanos }).toISOString()).toBe("9999-12-31T23:59:59.999Z");
    expect(toDate({ seconds: -62_135_596_800, nanos: 1 })).toEqual(FIRST);
    expect(toDate({ seconds: -1, nanos })).toEqual(new Date(0));
    for (const sign of [1, -1]) {
      const ms = toMillis({ seconds: sign * LONGEST, nanos: sign * nanos });
      expect(fromMillis(ms)).toEqual({ seconds: BigInt(sign * LONGEST), nanos: sign * 999_000_000 });
    }
  });

  test("keeps fractions of a millisecond, and carries a rounded second", () => {
    expect(fromMillis(0.000123)).toEqual({ seconds: 0n, nanos: 123 });
    expect(fromMillis(-1000.5)).toEqual({ seconds: -1n, nanos: -500_000 });
    expect(fromMillis(1999.9999999)).toEqual({ seconds: 2n, nanos: 0 });
    expect(fromMillis(-0)).toEqual({ seconds: 0n, nanos: 0 });
  });

  test.each([
    [() => fromDate(new Date("soon")), "found an invalid Date"],
    [() => fromDate(new Date(+LAST + 1)), "found +010000-01-01"],
    [() => fromDate(new Date(+FIRST - 1)), "from the year 1 to 9999"],
    [() => fromDate(Date.now()), "expected a Date"],
    [() => toDate(undefined), "found undefined"],
    [() => toDate(new Date()), "found a Date"],
    [() => toDate({ _seconds: 5 }), "_seconds"],
    [() => toDate({ seconds: 1_700_000_000_000n }), "from the year 1 to 9999"],
    [() => toDate({ nanos: -1 }), "0 seconds and -1 nanos"],
    [() => toDate({ nanos: 1e9 }), "nanos from 0 to 999999999"],
    [() => toMillis({ seconds: 1n, nanos: -1 }), "the sign of its seconds"],
    [() => toMillis({ seconds: LONGEST + 1 }), "10,000 years"],
    [() => fromMillis(Number.NaN), "found NaN"],
    [() => fromMillis(Number.POSITIVE_INFINITY), "found Infinity"],
    [() => fromMillis(-(LONGEST + 1) * 1000), "10,000 years"],
    [() => fromMillis("5"), "found a string"],
  ])("refuses %s", expectRefusal);
});

describe("Struct", () => {
  const cycle = { list: [] };
  cycle.list.push(cycle);
  let deep = {};
  for (let level = 0; level < 100_000; level++) deep = { deep };
  const endless = { fields: new Map() };
  endless.fields.set("a", { kind: { case: "structValue", value: endless } });

  test("keeps __proto__ as data", () => {
    const text = '{"__proto__":{"admin":true},"constructor":1}';
    const back = fromStruct(Struct.decode(Struct.encode(toStruct(JSON.parse(text)))));
    expect(JSON.stringify(back)).toBe(text);
    expect(back.admin).toBeUndefined();
  });

  test("takes one object in two places, and objects of another realm or with no prototype", () => {
    const shared = [runInNewContext("({ a: 1 })"), Object.create(null)];
    expect(fromStruct(toStruct({ x: shared, y: shared }))).toEqual({ x: [{ a: 1 }, {}], y: [{ a: 1 }, {}] });
  });

  test.each([
    [() => toStruct({ a: { b: [1, undefined] } }), '["a"]["b"][1]: expected a JSON value, found undefined'],
    [() => toStruct({ a: new Array(1) }), "found undefined"],
    [() => toStruct({ a() {} }), "found a function"],
    [() => toStruct({ a: Symbol("a") }), "found a symbol"],
    [() => toStruct({ a: 1n }), "found a bigint"],
    [() => toStruct({ a: Number.NaN }), "a finite number"],
    [() => toStruct({ a: new Date() }), "found a Date"],
    [() => toStruct({ a: new Map() }), "found a Map"],
    [() => toStruct({ a: new (class {})() }), "an instance of a class"],
    [() => toStruct([]), "expected a plain object"],
    [() => toStruct(cycle), '["list"][0]: the value contains itself'],
    [() => toStruct(deep), "deeper than the call stack"],
    [() => fromStruct({ fields: { a: {} } }), '["a"]: expected a Value with a kind'],
    [() => fromStruct({ fields: { a: { kind: { case: "numberValue", value: 1 / 0 } } } }), "a finite number"],
    [() => fromStruct({ a: 1 }), '"a"'],
    [() => fromStruct(undefined), "found undefined"],
    [() => fromStruct(endless), "deeper than the call stack"],
  ])("refuses %s", expectRefusal);
});
