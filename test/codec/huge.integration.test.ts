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
