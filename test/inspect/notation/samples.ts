import { Writer } from "barewire";
import fc from "fast-check";

/** `kinds` has an m for each message and a g for each group, the outermost first. */
export function nest(kinds, inner = Uint8Array.of(8, 1)) {
  const wrap = (bytes, kind) =>
    kind === "g" ? Uint8Array.of(11, ...bytes, 12) : new Writer().bytes(1, bytes).finish();
  return [...kinds].reduceRight(wrap, inner);
}

/** Built from the outside in, so that 100,000 levels take linear time. */
export function deepMessage(levels) {
  const sizes = [0];
  while (sizes.length < levels) sizes.push(sizes.at(-1) + new Writer().uint32(1, sizes.at(-1)).finish().length);
  const bytes = sizes.reverse().flatMap((size) => [10, ...new Writer().uint32(1, size).finish().subarray(1)]);
  return Uint8Array.from(bytes);
}

const number = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 536_870_911 }));

/** Valid messages with no padding, made of the given `Writer` methods. */
export function messages(nested = ["bytes", "group"]) {
  return fc.letrec((tie) => ({
    field: fc.oneof(
      { maxDepth: 4 },
      fc.tuple(fc.constantFrom("uint64", "fixed64"), number, fc.bigInt(0n, 2n ** 64n - 1n)),
      fc.tuple(fc.constantFrom("uint32", "fixed32"), number, fc.nat()),
      fc.tuple(
        fc.constantFrom("float", "double"),
        number,
        fc.oneof(
          fc.float(),
          fc.nat().map((n) => n / 100),
        ),
      ),
      fc.tuple(fc.constant("string"), number, fc.oneof(fc.string(), fc.string({ unit: "binary" }))),
      fc.tuple(fc.constant("bytes"), number, fc.uint8Array()),
      fc.tuple(fc.constantFrom(...nested), number, tie("message")),
    ),
    message: fc.array(tie("field"), { maxLength: 5 }).map((fields) => {
      const writer = new Writer();
      for (const [method, field, value] of fields) {
        writer[method](field, method === "group" ? (group) => group.raw(value) : value);
      }
      return writer.finish();
    }),
  })).message;
}

/** Tags, groups, and padded and overlong varints in any order: mostly broken, but only just. */
export const nearMessages = fc
  .array(
    fc.oneof(
      fc.constantFrom([8], [10], [11], [12], [0], [1], [2], [8, 1], [10, 0], [11, 12], [13, 0, 0, 128, 127]),
      fc
        .tuple(fc.constantFrom(0, 1, 2, 8, 10, 11, 12), fc.nat(9), fc.constantFrom(0, 0, 1, 2, 8, 16, 127))
        .map(([low, padding, last]) => [low | 128, ...Array(padding).fill(128), last]),
    ),
    { maxLength: 5 },
  )
  .map((parts) => Uint8Array.from(parts.flat()));
