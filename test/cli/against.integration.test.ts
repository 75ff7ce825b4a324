import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { CLI, folder, shell } from "../helpers/cli.ts";
import { documented, made, only, SHOP, types } from "../helpers/testees.ts";

const write = (name, data) => writeFileSync(join(folder, name), data);
write("shop.proto", SHOP);
write("damaged.json", JSON.stringify(only("id: cut short")));
write("valid.json", JSON.stringify(only("id: 1")));

const verify = (file, command, flags = "") =>
  shell(`barewire verify ${file} --proto shop.proto ${flags} --against '${command}'`);

test("the command prints the library's vectors", () => {
  expect(JSON.parse(shell("barewire vectors --proto shop.proto --type Order").stdout)).toEqual(made);
});

test("the manual's JavaScript testee passes", () => {
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  write("testee.mjs", documented("mjs"));
  write("shop.binpb", types.toDescriptorSet());
  write("few.json", JSON.stringify(only("id: 2^53 + 1", "sizes: unpacked", "an unknown varint", "id: cut short")));
  expect(verify("few.json", "node testee.mjs")).toEqual({
    status: 0,
    stdout: "few.json: 4 passed, 0 failed\n",
    stderr: "",
  });
});

test("a difference is explained by field name, here in JSON", () => {
  const { status, stdout } = verify("valid.json", 'echo "{\\"note\\": \\"$BAREWIRE_TYPE\\"}"', "--output json");
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^FAIL id: 1\n.*id: expected the value to be 1, but got absent.*note: expected the value to be absent, but got "shop.Order"/s,
  );
});

test.each([
  ["exit 1", "passed", /^$/],
  ["exit 255", "passed", /^$/],
  ["no-such-program", "missing", /could not be started: exit status 127\n.*no-such-program/],
  ["./shop.proto", "missing", /could not be started: exit status 126/],
  ["kill -KILL $$", "crashed", /killed by SIGKILL/],
  ['sh -c "kill -TERM \\$\\$"; exit $?', "crashed", /killed by SIGTERM \(exit status 143\)/],
  ["cat /dev/zero", "crashed", /wrote more than/],
])("on damaged bytes, the testee %s has the outcome %s", (command, outcome, problem) => {
  const { status, stdout } = verify("damaged.json", command, "--json");
  const [result] = JSON.parse(stdout).results;
  expect([status, result.outcome]).toEqual([outcome === "passed" ? 0 : 1, outcome]);
  expect(result.problems.join()).toMatch(problem);
});

test("a missing program is not tried for every vector", () => {
  write("all.json", JSON.stringify(made));
  expect(verify("all.json", "no-such-program").stdout).toContain(
    `0 passed, 3 failed, ${made.vectors.length - 3} not run`,
  );
});

test("the error of a testee that cannot start is printed once", () => {
  write("all.json", JSON.stringify(made));
  const { status, stdout } = verify("all.json", "echo ImportError >&2; exit 1");
  expect([status, stdout.match(/ImportError/g).length]).toEqual([1, 1]);
  expect(stdout).toMatch(/stopped early, .*cannot start\nall.json: 0 passed, 5 failed, \d+ not run\n$/);
});

test("skipped vectors are listed", () => {
  const far = {
    name: "far",
    type: "google.protobuf.Timestamp",
    hex: "088080808080808010",
    text: "seconds: 9007199254740992",
  };
  write("far.json", JSON.stringify({ version: 2, vectors: [far] }));
  expect(verify("far.json", "cat", "--output json").stdout).toMatch(/^SKIP far\nnothing was checked.*\n.*1 skipped/);
});

const IN_BACKGROUND = "sleep 60 & echo $! > pid";
const readPid = () => /^\d+(?=\n)/.exec(readFileSync(join(folder, "pid"), "utf8"))[0];

async function expectSleepEnded() {
  const pid = readPid();
  rmSync(join(folder, "pid"));
  await vi.waitFor(() => expect(isRunning(pid)).toBe(false));
}

function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    // A container may have no process that reaps orphans, and then a killed one stays as a zombie.
    return process.platform !== "linux" || !readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z ");
  } catch {
    return false;
  }
}

test("a hang is no refusal, and leaves no process", async () => {
  const { status, stdout } = verify("damaged.json", `${IN_BACKGROUND}; wait`, "--timeout 1000");
  expect([status, stdout]).toEqual([1, expect.stringContaining("the testee hung: it gave no answer in 1 s")]);
  await expectSleepEnded();
});

test("a testee that answers leaves no process either", async () => {
  expect(verify("valid.json", `${IN_BACKGROUND}; cat`).status).toBe(0);
  await expectSleepEnded();
});

test("nor does Ctrl-C", async () => {
  const child = spawn(process.execPath, [CLI, "verify", "valid.json", "--against", `${IN_BACKGROUND}; wait`], {
    cwd: folder,
  });
  await vi.waitFor(readPid, { timeout: 20_000 });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  await expectSleepEnded();
});

test.each([
  ["verify valid.json --timeout 5", "--timeout needs --against"],
  ["verify valid.json --against ''", "--against needs a command"],
  ["vectors", "expected --proto"],
  ["vectors --proto shop.proto", "--type is required"],
])("%s is a wrong command line", (line, cause) => {
  expect(shell(`barewire ${line}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
