import * as peer from "@bufbuild/protobuf";
import { clone, equals, merge, toHex } from "barewire";
import { compile } from "barewire/compile";
import { parseProto, toText } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { protoc } from "../helpers/protoc.ts";
import { valuesOfType } from "../helpers/random-schema.ts";
import { Mixed, mixedValues, PeerMixed } from "./peer.ts";

test("deterministic bytes are those of protoc's --deterministic_output, for every key type", () => {
  const keyTypes = "int32 uint32 sint32 fixed32 sfixed32 int64 uint64 sint64 fixed64 sfixed64 bool string".split(" ");
  const text = `syntax = "proto3"; message M { ${keyTypes.map((type, at) => `map<${type}, int32> m${at} = ${at + 1};`).join(" ")} }`;
  const M = parseProto(text).message("M");
  const mapOf = (type) => {
    const keys = [
      ...fc.sample(valuesOfType(type), 40),
      ...(type === "string" ? ["\uffff", "🦊", "é", "a", "ab", ""] : []),
    ];
    return new Map(keys.map((key, index) => [key, index]));
  };
  const value = Object.fromEntries(keyTypes.map((type, at) => [`m${at}`, mapOf(type)]));
  const { stdout } = protoc({ "m.proto": text }, ["--encode=M", "--deterministic_output", "m.proto"], toText(M, value));
  expect(toHex(M.encode(value))).not.toBe(toHex(stdout));
  for (const Type of [M, compile(M)]) expect(toHex(Type.encode(value, { deterministic: true }))).toBe(toHex(stdout));
});

test("clone, merge and equals agree with protobuf-es", () => {
  const toPeer = (value) => peer.fromBinary(PeerMixed, Mixed.encode(value));
  const fromPeer = (value) => Mixed.decode(peer.toBinary(PeerMixed, value));
  // protobuf-es has NaN unequal to itself, and -0 equal to 0.
  const isOrdinary = (value) => !/nan|-0\n/.test(toText(Mixed, value));
  const values = mixedValues(1).filter(isOrdinary);
  const property = fc.property(values, values, fc.constantFrom(...Mixed.fields), (a, b, { key, oneof = key }) => {
    expect(clone(Mixed, a)).toEqual(fromPeer(peer.clone(PeerMixed, toPeer(a))));
    const merged = toPeer(a);
    peer.merge(PeerMixed, merged, toPeer(b));
    expect(merge(Mixed, a, b)).toEqual(fromPeer(merged));
    for (const other of [b, { ...a, scores: new Map([...a.scores].reverse()) }, { ...a, [oneof]: b[oneof] }]) {
      expect(equals(Mixed, a, other)).toBe(peer.equals(PeerMixed, toPeer(a), toPeer(other)));
    }
  });
  fc.assert(property, { numRuns: 100 });
});
