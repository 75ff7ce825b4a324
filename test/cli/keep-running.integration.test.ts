import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, shell } from "../helpers/cli.ts";

const vectors = [1, 2, 3, 4, 5, 6, 7].map((n) => ({ name: `v${n}`, hex: `080${n}`, protoscope: `1: ${n}` }));
writeFileSync(join(folder, "seven.json"), JSON.stringify({ version: 2, vectors }));
writeFileSync(
  join(folder, "board.sh"),
  String.raw`echo booting
while read type hex; do
  echo "$type $hex"
  case $hex in 0802) leak=1;; 0804) kill -SEGV $$;; 0806) sleep 9;; esac
  printf 'ok '; printf '%s\r\n' $hex
done
[ -z "$leak" ] || echo "==$$==ERROR: LeakSanitizer: detected memory leaks" >&2`,
);
const verify = (flags) =>
  shell(`barewire verify seven.json --keep-running --timeout 400 --against "sh board.sh" ${flags}`);

test("a leak, a crash and a hang are each blamed on their vector, with any number of jobs", () => {
  const { results } = JSON.parse(verify("--json --write-expected known.json").stdout);
  expect(results.map(({ outcome }) => outcome).join()).toBe("passed,crashed,passed,crashed,passed,hung,passed");
  expect(verify("--jobs 3 --expect known.json")).toMatchObject({
    status: 0,
    stdout: "seven.json: 4 passed, 0 failed, 3 known\n",
  });
});

test.each([
  ["echo a.c:1:2: runtime error: shift exponent 64 >&2", "", "crashed"],
  ["echo panic: runtime error: index out of range >&2; exit 2", "--reject-code 2", "crashed"],
  ["echo RangeError: premature EOF >&2; exit 1", "", "passed"],
  ["exit 1", "--reject-code 3", "crashed"],
])("%s %s is %s", (command, flags, outcome) => {
  writeFileSync(join(folder, "cut.json"), '{"version": 2, "vectors": [{"name": "cut", "hex": "08", "error": true}]}');
  const { stdout } = shell(`barewire verify cut.json --json ${flags} --against '${command}'`);
  expect(JSON.parse(stdout).results[0].outcome).toBe(outcome);
});
