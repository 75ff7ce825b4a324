// The messages of peer.proto three ways: as codecs, as protobuf-es types and as random values.

import { readFileSync } from "node:fs";
import { createFileRegistry, type DescMessage, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { enumeration, field, map, message, oneof, optional, repeated, type ScalarType } from "barewire";
import fc from "fast-check";
import { descriptorSet } from "../helpers/protoc.ts";

const int32 = fc.integer();
const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const int64 = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), int32.map(BigInt));
const uint64 = fc.oneof(fc.bigInt(0n, 2n ** 64n - 1n), uint32.map(BigInt));
const string = fc.oneof(fc.string({ maxLength: 40, size: "max" }), fc.string({ unit: "binary" }));

// biome-ignore format: in field order, a row for each wire type
const scalarValues: Record<ScalarType, fc.Arbitrary<unknown>> = {
  int32, uint32, sint32: int32, bool: fc.boolean(), int64, uint64, sint64: int64,
  fixed32: uint32, sfixed32: int32, float: fc.float(),
  fixed64: uint64, sfixed64: int64, double: fc.double(),
  string, bytes: fc.uint8Array(),
};

function forEachScalar<T>(make: (number: number, type: ScalarType) => T): Record<string, T> {
  return Object.fromEntries(
    Object.keys(scalarValues).map((type, index) => [type, make(index + 1, type as ScalarType)]),
  );
}

const Scalars = message("Scalars", forEachScalar(field));

export const Mixed = message("Mixed", {
  scalars: field(1, Scalars),
  lists: field(2, message("Lists", forEachScalar(repeated))),
  pick: oneof({ word: field(3, "string"), detail: field(5, Scalars) }),
  maybe: optional(4, "int32"),
  mood: field(6, enumeration("Mood", { CALM: 0, GLAD: 1, GLUM: -1 })),
  loose: repeated(7, "sint64", { packed: false }),
  scores: map(8, "string", "int64"),
  rows: map(9, "int32", Scalars),
  children: repeated(536_870_911, () => Mixed),
});

const few = <T>(values: fc.Arbitrary<T>) => fc.array(values, { maxLength: 3 });
const maybe = <T>(values: fc.Arbitrary<T>) => fc.option(values, { nil: undefined, freq: 3 });
const mapOf = (...pair: fc.Arbitrary<unknown>[]) => few(fc.tuple(pair[0], pair[1])).map((entries) => new Map(entries));
const record = (fields: Record<string, fc.Arbitrary<unknown>>) => fc.record(fields, { noNullPrototype: true });
const member = (name: string, value: fc.Arbitrary<unknown>) => record({ case: fc.constant(name), value });
const scalars = record(scalarValues);

export function mixedValues(depth: number): fc.Arbitrary<Record<string, unknown>> {
  return record({
    scalars: maybe(scalars),
    lists: maybe(record(forEachScalar((_, type) => few(scalarValues[type])))),
    pick: maybe(fc.oneof(member("word", string), member("detail", scalars))),
    maybe: maybe(int32),
    mood: fc.integer({ min: -2, max: 2 }),
    loose: few(int64),
    scores: mapOf(string, int64),
    rows: mapOf(int32, scalars),
    children: depth === 0 ? fc.constant([]) : few(mixedValues(depth - 1)),
  });
}

const set = descriptorSet({ "peer.proto": readFileSync("test/codec/peer.proto") });

export const PeerMixed = createFileRegistry(fromBinary(FileDescriptorSetSchema, set)).getMessage(
  "Mixed",
) as DescMessage;
