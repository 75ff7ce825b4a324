import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryProject } from "../helpers/temporary.js";

test("200 messages that use one another type-check, and a wrong type deep inside them does not", () => {
  const declare = (index) => `export const M${index} = message("M${index}", {
    id: field(1, "uint64"), name: optional(2, "string"), tags: repeated(3, "sint32"), self: field(4, () => M${index}),
    earlier: field(5, ${index ? `M${index - 1}` : '"bool"'}), later: map(6, "string", () => M${(index + 7) % 200}),
    pick: oneof({ text: field(7, "string"), half: field(8, () => M${index >> 1}) }),
  });`;
  const source = `import { field, map, message, oneof, optional, repeated } from "barewire";
    ${Array.from({ length: 200 }, (_, index) => declare(index)).join("\n")}
    const value = M199.decode(new Uint8Array(0));
    export const id: bigint | undefined = value.earlier?.self?.later.get("a")?.id;
    M199.encode(value);
    // @ts-expect-error
    M199.encode({ earlier: { pick: { case: "half", value: { tags: ["1"] } } } });`;
  const folder = temporaryProject({ "many.ts": source });
  const flags = "--strict --noEmit --skipLibCheck --module nodenext --target es2022".split(" ");
  const { status, stdout, stderr } = spawnSync("node_modules/.bin/tsc", [...flags, join(folder, "many.ts")], {
    encoding: "utf8",
  });
  expect([status, stdout + stderr.slice(0, 2000)]).toEqual([0, ""]);
});
