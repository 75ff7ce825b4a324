import { fromHex, toHex } from "barewire";
import { assemble, disassemble } from "barewire/inspect";
import { expect, test } from "vitest";
import { largeDescriptorSet } from "../../helpers/protoc.ts";
import { vectors as cases } from "../../vectors/hard-cases.json";
import { deepMessage, nest } from "./samples.ts";

function expectLossless(bytes) {
  expect(toHex(assemble(disassemble(bytes)))).toBe(toHex(bytes));
}

test("nothing is lost of the hard cases or a descriptor set", () => {
  for (const bytes of [...cases.map(({ hex }) => fromHex(hex)), largeDescriptorSet()]) expectLossless(bytes);
});

test("nothing is lost at or beyond the nesting limit", () => {
  for (const kinds of ["g", "m", "gm", "mg"]) {
    for (const count of [50, 100, 101]) expectLossless(nest(kinds.repeat(count), fromHex("0a026869")));
  }
  expectLossless(deepMessage(100_000));
  expectLossless(new Uint8Array(200_000).fill(11).fill(12, 100_000));
});
