// Needs Debian's python3-protobuf, which only the system's own Python sees.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, shell } from "../helpers/cli.ts";
import { documented, failures, made, only, SHOP, types } from "../helpers/testees.ts";

const PYTHON = "/usr/bin/python3";
const write = (name, data) => writeFileSync(join(folder, name), data);
write("shop.binpb", types.toDescriptorSet());
write("shop.proto", SHOP);
write("testee.py", documented("python"));
write("loop.py", documented("python", "# loop.py"));

test("the manual's Python testee passes, but for its real differences", () => {
  execFileSync(PYTHON, ["-c", "import google.protobuf"]);
  write("vectors.json", JSON.stringify(made));
  const { stdout } = shell(
    `barewire verify vectors.json --proto shop.proto --json --keep-running --against "${PYTHON} loop.py"`,
  );
  const { results } = JSON.parse(stdout);
  expect(results).toHaveLength(made.vectors.length);
  // Version 4.21 only warns when a tag ends the message early.
  expect(failures(results)).toEqual({
    "field number 0": "accepted",
    "the end of a group that never began": "accepted",
  });
});

test("with a process per vector, it prints bytes or JSON, and a forgotten --output json is noticed", () => {
  write("few.json", JSON.stringify(only("no fields", "every field", "id: 2^53 + 1")));
  const binary = shell(`barewire verify few.json --proto shop.proto --against "${PYTHON} testee.py"`);
  expect(binary.stdout).toBe("few.json: 3 passed, 0 failed\n");
  const line = `barewire verify few.json --proto shop.proto --against "${PYTHON} testee.py --json"`;
  expect(shell(`${line} --output json`).stdout).toBe("few.json: 3 passed, 0 failed\n");
  expect(shell(line).stdout).toContain("pass --output json");
});
