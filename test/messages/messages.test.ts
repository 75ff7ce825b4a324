import * as rpc from "@code-wallet/rpc";
import { fromBase58, fromHex, toHex } from "barewire";
import { RequestEnvelope, ResponseEnvelope } from "barewire/envelope";
import * as messages from "barewire/messages";
import { describe, expect, test } from "vitest";
import { CODE_TYPES } from "../../src/envelope/code-types.ts";
import documented from "../vectors/documented.json";

const { GetStatusRequest, GetStatusResponse, Message } = messages;
const intentId = { value: fromBase58("9sK9x3MC7yEMzfA5VRRcu2P72gCGGsF1htpeAMXae9bz") };
const bill = {
  requestorAccount: { value: new Uint8Array(32) },
  exchangeData: { case: "partial", value: { currency: "usd", nativeAmount: 10 } },
  additionalFees: [],
};

test.each([
  [
    "request envelope",
    RequestEnvelope,
    { version: "1.0", service: "Messaging", method: "sendMessage", body: fromHex("01020304") },
  ],
  ["get status request", GetStatusRequest, { intentId }],
  [
    "get status envelope",
    RequestEnvelope,
    { version: "", service: "MicroPayment", method: "getStatus", body: GetStatusRequest.encode({ intentId }) },
  ],
  ["get status response", GetStatusResponse, { exists: true, codeScanned: true, intentSubmitted: true }],
  ["payment message", Message, { kind: { case: "requestToReceiveBill", value: bill } }],
])("Code's documented %s passes through its codec", (name, codec, value) => {
  const { hex } = documented.vectors.find((vector) => vector.name === name);
  expect(toHex(codec.encode(value))).toBe(hex);
  expect(codec.decode(fromHex(hex))).toStrictEqual(value);
});

test.each([
  [messages.SolanaAccountId, 32],
  [messages.IntentId, 32],
  [messages.RendezvousKey, 32],
  [messages.Signature, 64],
  [messages.MessageId, 16],
])("$0.name must have $1 bytes", (codec, length) => {
  expect(codec.encode({ value: new ArrayBuffer(length) })).toHaveLength(length + 2);
  for (const found of [0, length - 1, length + 1]) {
    expect(() => codec.encode({ value: new Uint8Array(found) })).toThrow(`expected ${length} bytes, found ${found}`);
  }
  expect(() => codec.encode({})).toThrow(`expected ${length} bytes, found 0`);
});

test("a wrong length is refused with its path", () => {
  const value = { additionalFees: [{ destination: { value: new Uint8Array(31) } }] };
  expect(() => Message.encode({ kind: { case: "requestToReceiveBill", value } })).toThrow(
    expect.objectContaining({
      code: "invalid-value",
      path: "requestToReceiveBill.additionalFees[0].destination.value",
    }),
  );
});

describe("against the official SDK's generated classes", () => {
  const SDK_SCALARS = {
    1: "double",
    3: "int64",
    4: "uint64",
    5: "int32",
    8: "bool",
    9: "string",
    12: "bytes",
    13: "uint32",
  };

  const ours = (codec) =>
    codec.fields.map(({ number, name, label, type, oneof }) => ({
      number,
      name,
      repeated: label === "repeated",
      oneof,
      type: type.fields ? ours(type) : (type.values ?? type),
    }));

  function theirType({ name, kind, T }) {
    if (kind === "scalar") return SDK_SCALARS[T];
    if (kind === "enum") return Object.fromEntries(T.values.map((value) => [value.name, value.no]));
    return name === "metadata" ? "bytes" : theirs(T);
  }

  const theirs = (type) =>
    type.fields.byNumber().map((field) => ({
      number: field.no,
      name: field.name,
      repeated: field.repeated,
      oneof: field.oneof?.localName,
      type: theirType(field),
    }));

  const methods = [messages.Messaging, messages.MicroPayment, messages.Identity].flatMap(Object.values);

  test.each(methods)("$service.$method has the same fields all the way down", (method) => {
    const { I, O, kind } = rpc.Services[method.service].methods[method.method];
    expect(ours(method.request)).toEqual(theirs(I));
    expect(ours(method.response)).toEqual(theirs(O));
    expect(method.stream).toBe([undefined, "server", "client", "both"][kind]);
  });
});

test("the types that tools know by name are all those that are exported", () => {
  const exported = [RequestEnvelope, ResponseEnvelope, ...Object.values(messages).filter((value) => value.decode)];
  expect(CODE_TYPES.map(({ name }) => name).sort()).toEqual(exported.map(({ name }) => name).sort());
});
