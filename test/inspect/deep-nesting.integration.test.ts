import { field, fromHex, message, optional } from "barewire";
import { diff, edit, explain, formatExplanation } from "barewire/inspect";
import { expect, test } from "vitest";
import { nest } from "./nest.ts";

test.each([
  ["message", 5000],
  ["group", 5000],
  ["group", 30_000],
])("deep nesting of %ss works up to maxDepth, or ends in our own error", (kind, manyLevels) => {
  const Deep = message("Deep", { id: optional(1, "int32"), child: field(2, () => Deep, { group: kind === "group" }) });
  const runsFor = (levels, options) => {
    const [a, b] = ["0801", "0802"].map((hex) => nest(levels, kind, fromHex(hex)));
    return [
      () => expect(formatExplanation(explain(a, options))).not.toContain("error"),
      () => expect(diff(a, b, options).differences[0].path.split(".")).toHaveLength(levels + 1),
      () => expect(edit(a, `${"2.".repeat(levels)}1`, { set: 2 }, options)).toEqual(b),
    ];
  };
  for (const type of [Deep, undefined]) {
    for (const run of runsFor(300, { type, maxDepth: 300 })) run();
    for (const run of runsFor(manyLevels, { type, maxDepth: 2 * manyLevels })) {
      try {
        run();
      } catch (error) {
        expect(error).toMatchObject({ name: "WireError", code: "too-deep" });
      }
    }
  }
});
