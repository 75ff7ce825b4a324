import * as peer from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { fromJson, parseProto, toJson } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { descriptorSet, shipped } from "../helpers/protoc.ts";
import { valuesOf } from "../helpers/random-schema.ts";

test("protobuf-es reads our JSON, and we read its", () => {
  const name = "protobuf_test_messages.proto3.TestAllTypesProto3";
  const set = descriptorSet(shipped, ["google/protobuf/test_messages_proto3.proto"]);
  const Theirs = peer.createFileRegistry(peer.fromBinary(FileDescriptorSetSchema, set)).getMessage(name);
  const Ours = parseProto(shipped).message(name);
  const property = fc.property(valuesOf(Ours), fc.boolean(), (init, flag) => {
    const value = Ours.decode(Ours.encode(init));
    const text = toJson(Ours, init, { protoNames: flag, emitDefaults: flag, enumNumbers: flag, indent: flag ? 2 : 0 });
    expect(fromJson(Ours, text)).toEqual(value);
    // It drops the sign of a zero, and takes the shortest digits of the largest float for too large.
    fc.pre(!/-0\b(?!\.)|3\.4028235e/.test(text));
    const read = peer.fromJsonString(Theirs, text);
    expect(Ours.decode(peer.toBinary(Theirs, read))).toEqual(value);
    expect(fromJson(Ours, peer.toJsonString(Theirs, read))).toEqual(value);
  });
  fc.assert(property, { numRuns: 300 });
});
