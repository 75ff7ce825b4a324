import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { CLI, folder, shell } from "../helpers/cli.ts";

const write = (name, data) => writeFileSync(join(folder, name), data);
const writeVectors = (name, ...hexes) =>
  write(
    name,
    JSON.stringify({ version: 2, vectors: hexes.map((hex) => ({ name: hex, hex, protoscope: `\`${hex}\`` })) }),
  );
write(
  "m.proto",
  'syntax = "proto3"; enum E { A = 0; B = 1; } message M { E e = 1; bytes b = 2; map<string, E> m = 3; }',
);
writeVectors("a.json", "0801", "0802");
writeVectors("b.json", "0801", "0803");
const VERIFY = "barewire verify --proto m.proto --keep-running";

test("one file of known differences serves several vector files", () => {
  const line = `${VERIFY} a.json b.json --against 'while read line; do echo ok 0801; done'`;
  expect(shell(`${line} --write-expected known.json`).status).toBe(0);
  const { status, stdout } = shell(`${line} --expect known.json`);
  expect(stdout).toBe("a.json: 1 passed, 0 failed, 1 known\nb.json: 1 passed, 0 failed, 1 known\n");
  expect(status).toBe(0);
});

test("maps, enums and bytes are checked as fields", () => {
  writeVectors("c.json", "0801120200ff1a070a036120621001");
  const verify = (pairs) => shell(`${VERIFY} c.json --output fields --against 'read line; echo ok ${pairs}'`).stdout;
  expect(verify('e=B b=00FF m.length=1 m[\\"a b\\"]=1')).toBe("c.json: 1 passed, 0 failed\n");
  for (const pair of ["e=A", "b=00", 'm[\\"a b\\"]=A']) expect(verify(pair)).toContain("0 passed, 1 failed");
});

test("Ctrl-C ends every job that keeps running", async () => {
  write("pids", "");
  const flags = ["--proto", "m.proto", "--keep-running", "--jobs", "2", "--against", "echo $$ >> pids; exec sleep 20"];
  const child = spawn(process.execPath, [CLI, "verify", "a.json", ...flags], { cwd: folder, stdio: "ignore" });
  const pids = () => readFileSync(join(folder, "pids"), "utf8").match(/\d+/g);
  await vi.waitFor(() => expect(pids()).toHaveLength(2), 10_000);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  await vi.waitFor(() => expect(shell(`ps -o stat= -p ${pids()}`).stdout).not.toMatch(/^[^Z\s]/m), 5000);
});

test.each([
  ["signed integer overflow", "volatile int x = 2147483647; x += argc;"],
  ["Assertion", "assert(argc == 9);"],
  ["stack smashing detected", 'char b[4]; strcpy(b, "a string that is much too long" + argc);'],
])("a real report is a crash: %s", (kind, body) => {
  write("bug.c", `#include <assert.h>\n#include <string.h>\nint main(int argc, char **argv) { ${body} return 1; }`);
  const build = "gcc -w -fsanitize=undefined -fstack-protector-all bug.c -o bug";
  const { stdout } = shell(`${build} && barewire verify a.json --proto m.proto --against ./bug`);
  expect(stdout).toMatch(new RegExp(`the testee crashed: .*${kind}`));
});
