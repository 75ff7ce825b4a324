// A group has no length, so a tool could scan its contents again at each level. These tests count reads, and not time.
import { field, fromHex, message, optional } from "barewire";
import { diff, edit, explain } from "barewire/inspect";
import fc from "fast-check";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { Matcher } from "../../src/inspect/diff/matcher.ts";
import { Scanner } from "../../src/inspect/scanner.ts";
import { scanField } from "../../src/wire/scan.ts";

let reads = 0;

/** A view of the bytes that counts each read by index, also through the views that are cut from it. */
function counted(bytes) {
  return new Proxy(bytes, {
    get(target, key) {
      if (key === "subarray") return (...range) => counted(target.subarray(...range));
      const value = target[key];
      if (typeof key === "string" && /^\d/.test(key)) reads++;
      return typeof value === "function" && key !== "constructor" ? value.bind(target) : value;
    },
  });
}

// The platform does not take a Proxy of a view for a view.
beforeEach(() => {
  const { isView } = ArrayBuffer;
  const spy = vi
    .spyOn(ArrayBuffer, "isView")
    .mockImplementation((value) => value instanceof Uint8Array || isView(value));
  return () => spy.mockRestore();
});

const Deep = message("Deep", { id: optional(1, "int32"), child: field(2, () => Deep, { group: true }) });
const nest = (levels, content) => fromHex("13".repeat(levels) + content + "14".repeat(levels));

/** How many times as many reads `work` makes at 600 levels as at 60. Quadratic work gives about 100. */
function growthOf(work) {
  const [small, large] = [60, 600].map((levels) => {
    reads = 0;
    work(levels);
    return reads;
  });
  expect(small).toBeGreaterThanOrEqual(60);
  return large / small;
}

describe.each([
  ["with a type", { type: Deep, maxDepth: 1000 }],
  ["with no type", { maxDepth: 1000 }],
])("ten times the depth takes about ten times the reads, %s", (_, options) => {
  const pathTo = (levels) => `${"2.".repeat(levels)}1`;
  test.each(
    Object.entries({
      explain: (levels) => expect(explain(counted(nest(levels, "0801")), options).error).toBeUndefined(),
      "explain of groups that are cut short": (levels) =>
        expect(explain(counted(fromHex("13".repeat(levels))), options).error.code).toBe("truncated"),
      diff: (levels) =>
        expect(diff(counted(nest(levels, "0801")), counted(nest(levels, "0802")), options).verdict).toBe("different"),
      edit: (levels) =>
        expect(edit(counted(nest(levels, "0801")), pathTo(levels), { set: 2 }, options)).toEqual(nest(levels, "0802")),
    }),
  )("%s", (_, work) => {
    expect(growthOf(work)).toBeLessThan(12);
  });
});

test("the levels round a difference do not each read all the way to it", () => {
  const compareEachLevel = (tenth) => {
    const levels = 10 * tenth;
    const [a, b] = ["0801", "0802"].map((content) => counted(nest(levels, content)));
    const matcher = new Matcher();
    for (let start = 0; start < levels; start++) {
      const end = 2 * levels + 2 - start;
      if (matcher.sameBytes([{ bytes: a, start, end }], [{ bytes: b, start, end }])) {
        throw new Error("expected a difference");
      }
    }
  };
  expect(growthOf(compareEachLevel)).toBeLessThan(12);
});

test("Scanner finds what scanField finds, at each offset of whole, cut and damaged groups", () => {
  const { fields } = fc.letrec((tie) => ({
    fields: fc.array(tie("field"), { minLength: 1, maxLength: 2 }).map((list) => list.join("")),
    field: fc.oneof(
      { maxDepth: 12, depthSize: "max" },
      fc.constantFrom("0801", "1314", "0a0113"),
      tie("fields").map((inside) => `13${inside}14`),
      tie("fields").map((inside) => `9b00${inside}1c`),
    ),
  }));
  const property = fc.property(fields, fc.nat(), fc.nat(3), fc.nat(12), (hex, place, damage, levelsLeft) => {
    const whole = nest(5, hex);
    const at = place % whole.length;
    const bytes = [whole, whole.subarray(0, at), whole.with(at, 0x14), whole.with(at, 0x03)][damage];
    const scanner = new Scanner(100);
    const offsets = [...bytes.keys()].slice(0, 200);
    const spansBy = (scan) =>
      offsets.flatMap((start) => [levelsLeft, 100].map((levels) => scan(bytes, start, bytes.length, levels)));
    expect(spansBy(scanner.field.bind(scanner))).toEqual(spansBy(scanField));
  });
  fc.assert(property);
});
