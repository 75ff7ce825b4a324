// Runs the manual's C testee and its commands. Needs gcc, and Debian's nanopb and protobuf-c.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folder, shell } from "../helpers/cli.ts";
import { PROTOC } from "../helpers/protoc.ts";
import { documented } from "../helpers/testees.ts";

const write = (name, data) => writeFileSync(join(folder, name), data);
const TESTEE = documented("c");
const VERIFY = "barewire verify tracker.json --proto tracker.proto --keep-running";
const GCC = "gcc -g -fsanitize=address,undefined";

function run(commands) {
  // The generator of nanopb needs the system's own Python.
  const { status, stdout, stderr } = shell(`set -e; protoc() { PATH=/usr/bin ${PROTOC} "$@"; }\n${commands}`);
  expect(status, stdout.slice(-2000) + stderr).toBe(0);
  return stdout;
}

const failed = (flags) => JSON.parse(shell(`${VERIFY} --json ${flags}`).stdout).results.filter(({ ok }) => !ok);

beforeAll(() => {
  write("tracker.proto", documented("proto", "// tracker.proto"));
  write("tracker.options", documented("text", "# tracker.options"));
  write("testee.c", TESTEE);
  run(documented("sh", "# Build"));
  run(documented("sh", "# Record"));
}, 60_000);

test("nanopb is green through limits and known differences", () => {
  expect(run(documented("sh", "# Check")).match(/^tracker.json: \d{3,} passed, 0 failed, \d+ known/gm)).toHaveLength(2);
  const { differences } = JSON.parse(readFileSync(join(folder, "known.json"), "utf8"));
  expect(differences.filter(({ outcome }) => !/^(different|accepted|refused)$/.test(outcome))).toEqual([]);
  const problems = failed("--against ./testee").flatMap((result) => result.problems);
  expect(problems.join("\n")).not.toMatch(/(string|bytes|array) overflow/);
});

test("an overrun on cut input is a crash, with its report", () => {
  // The bug: it trusts the length of a first field that is a string.
  const bug = "if (size > 1 && bytes[0] == 0x12 && bytes[1] < 16) memcpy(r.name, bytes + 2, bytes[1]);";
  write("overrun.c", TESTEE.replace("  if (!pb_decode", `${bug}\n$&`));
  run(`${GCC} overrun.c tracker.pb.c -lprotobuf-nanopb -o overrun`);
  const results = failed("--against ./overrun --expect known.json --only invalid");
  expect([...new Set(results.map(({ outcome }) => outcome))]).toEqual(["crashed"]);
  expect(results[0].problems.join("\n")).toMatch(/AddressSanitizer: heap-buffer-overflow.*in answer .*overrun\.c/s);
});

test("protobuf-c's merge is reported, and can be accepted", () => {
  const answer = `static void answer(const uint8_t *bytes, size_t size, bool fields) {
    Report *report = report__unpack(NULL, size, bytes);
    if (!report) { printf("error"); return; }
    uint8_t *buffer = malloc(report__get_packed_size(report));
    printf("ok ");
    print_hex(buffer, report__pack(report, buffer));
    free(buffer);
    report__free_unpacked(report, NULL);
  }\n`;
  const includes = TESTEE.replace(/#include <pb_.*\n/g, "").replace(
    '"tracker.pb.h"',
    '"tracker.pb-c.h"\n#include <stdbool.h>',
  );
  write("other.c", includes.replace(/static void answer.*?\n}\n/s, answer));
  run(`protoc --c_out=. tracker.proto; ${GCC} other.c tracker.pb-c.c -lprotobuf-c -o other`);
  const merge = failed("--against ./other").find(({ name }) => name === "home: two copies with different fields");
  expect(merge.outcome).toBe("different");
  expect(merge.problems[0]).toMatch(/different values\n +field home\.lat: .*but got absent/);
  expect(run(`${VERIFY} --against ./other --write-expected other.json`)).toContain(`KNOWN ${merge.name}\n  `);
  run(`${VERIFY} --against ./other --expect other.json`);
});
