import { encodeVarint, message, repeated, toHex, Writer } from "barewire";
import { compile } from "barewire/compile";
import { expect, test } from "vitest";
import { refusal } from "../helpers/wire.ts";

const Flags = message("Flags", { list: repeated(1, "bool") });

test("120 million packed bools are too-large", () => {
  const header = [0x0a, ...encodeVarint(120e6)];
  const bytes = new Uint8Array(header.length + 120e6);
  bytes.set(header);
  expect(refusal(() => compile(Flags).decode(bytes))).toMatchObject({ code: "too-large", path: "list" });
});

test("a long string is written into a buffer with 2 GiB free", () => {
  const writer = new Writer();
  writer.buffer = new Uint8Array(2 ** 31 + 100);
  expect(toHex(writer.string(1, "a".repeat(33)).finish())).toBe(`0a21${"61".repeat(33)}`);
});

test("a packed run of 90 MB is read in full", () => {
  const count = 11_250_000;
  const bytes = new Writer().bytes(1, new Float64Array(count).fill(1.5, -1)).finish();
  const { list } = message("Samples", { list: repeated(1, "double") }).decode(bytes);
  expect([list.length, list[0], list.at(-1)]).toEqual([count, 0, 1.5]);
});
