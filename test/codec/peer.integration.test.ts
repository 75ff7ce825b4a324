import { isDeepStrictEqual } from "node:util";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { toHex, WireError } from "barewire";
import fc from "fast-check";
import { expect, test } from "vitest";
import { knownFields, shapesOf } from "./known-fields.ts";
import { Mixed, mixedValues, PeerMixed } from "./peer.ts";

/** A form that both libraries' values share: maps as objects, and no absent fields or bookkeeping. */
function plain(value: unknown): unknown {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(plain);
  const entries = (value instanceof Map ? [...value] : Object.entries(value)).filter(
    ([key, held]) => held !== undefined && !/^\$(typeName|unknown)$/.test(key) && !(key === "pick" && !held.case),
  );
  return Object.fromEntries(entries.map(([key, held]) => [key, plain(held)]));
}

const peerEncode = (value: unknown) => toBinary(PeerMixed, create(PeerMixed, plain(value) as never));
const peerDecode = (bytes: Uint8Array) => plain(fromBinary(PeerMixed, bytes));

test("protobuf-es reads what barewire writes", () => {
  fc.assert(fc.property(mixedValues(1), (value) => void expect(peerDecode(Mixed.encode(value))).toEqual(plain(value))));
});

test("barewire reads what protobuf-es writes, and writes the same bytes", () => {
  fc.assert(
    fc.property(mixedValues(1), (value) => {
      const bytes = peerEncode(value);
      const read = Mixed.decode(bytes);
      expect(plain(read)).toEqual(plain(value));
      expect(toHex(Mixed.encode(read))).toBe(toHex(bytes));
    }),
  );
});

test("both merge two messages alike", () => {
  fc.assert(
    fc.property(mixedValues(0), mixedValues(0), (a, b) => {
      const bytes = Uint8Array.of(...Mixed.encode(a), ...Mixed.encode(b));
      expect(plain(Mixed.decode(bytes))).toEqual(peerDecode(bytes));
    }),
  );
});

function* damaged(bytes: Uint8Array): Generator<Uint8Array> {
  for (const [offset, byte] of bytes.entries()) {
    yield bytes.subarray(0, offset);
    for (let bit = 0; bit < 8; bit++) yield bytes.with(offset, byte ^ (1 << bit));
    yield bytes.with(offset, 0);
    yield bytes.with(offset, 255);
  }
}

test("every cut or changed byte gives the peer's reading or a WireError", () => {
  const counts = { read: 0, refused: 0 };
  const disagreements: string[] = [];
  for (const value of fc.sample(mixedValues(0), 3)) {
    for (const bytes of damaged(Mixed.encode(value))) {
      let read: unknown;
      try {
        read = Mixed.decode(bytes);
      } catch (error) {
        if (!(error instanceof WireError)) throw error;
        counts.refused++;
        continue;
      }
      counts.read++;
      if (!isDeepStrictEqual(plain(read), peerDecode(knownFields(bytes, shapesOf(PeerMixed))))) {
        disagreements.push(toHex(bytes));
      }
    }
  }
  expect(disagreements).toEqual([]);
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(1000);
});
