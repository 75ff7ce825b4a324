// A message costs what it holds, however many fields its type has.
import { field, message, optional, repeated } from "barewire";
import { compile } from "barewire/compile";
import { describe, expect, test } from "vitest";
import { precompile } from "../helpers/precompiled.ts";

/** The faults that these tests guard against took from 16 to 1,700 times as long as the table engine. */
const MAX_RATIO = 4;

const typeOf = (count, declare) =>
  message(
    "Wide",
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, declare(index + 1, "int32")])),
  );

/** The least processor time of a few runs, in microseconds. The added millisecond steadies the ratio of short runs. */
function timeOf(work) {
  const times = Array.from({ length: 6 }, () => {
    const start = process.cpuUsage();
    work();
    return process.cpuUsage(start).user;
  });
  return Math.min(...times) + 1000;
}

describe.each([compile, precompile])("%o keeps up with the table engine", (engine) => {
  function expectNoSlower(Type, work) {
    const Fast = engine(Type);
    expect(work(Fast)).toEqual(work(Type));
    expect(timeOf(() => work(Fast)) / timeOf(() => work(Type))).toBeLessThan(MAX_RATIO);
  }
  const emptyCopies = Uint8Array.from({ length: 10_000 }, (_, index) => (index % 2 === 0 ? 0x0a : 0));

  test("on 200 set fields", () => {
    const Outer = message("Outer", { items: repeated(1, typeOf(200, field)) });
    const item = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`f${index}`, 1]));
    const items = new Array(500).fill(item);
    expectNoSlower(Outer, (Type) => Type.encode({ items }).length);
  });

  test("on copies of a message with 2,000 fields, which merge", () => {
    expectNoSlower(message("Outer", { one: field(1, typeOf(2000, field)) }), (Type) => Type.decode(emptyCopies));
  });

  test("on many empty messages with 2,000 optional fields", () => {
    const Outer = message("Outer", { items: repeated(1, typeOf(2000, optional)) });
    expectNoSlower(Outer, (Type) => Type.encode(Type.decode(emptyCopies)).length);
  });
});
