// The guide's `js` examples run with all the others. This ties the rest of the guide to the code and to protoc.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { toHex } from "barewire";
import { openInput } from "barewire/inspect";
import { describe, expect, test } from "vitest";
import { readGuide } from "../../web/playground/course/guide.ts";
import { CLI, folder, shellAsync } from "../helpers/cli.ts";
import { blocksOf, bytesOf, GUIDE, withHashes } from "../helpers/guide.ts";
import { PROTOC } from "../helpers/protoc.ts";

const sections = GUIDE.split(/^## /m).slice(1);
const steps = readGuide(GUIDE);

test("the headings count from 1, as the course does", () => {
  const headings = sections.map((section) => section.split("\n")[0]);
  expect(headings).toEqual(steps.slice(1).map(({ number, title }) => `${number}. ${title}`));
});

test.each(sections.map((section) => [section.split("\n")[0], section]))(
  "%s shows the bytes that its code prints, and names its source",
  (_, section) => {
    const printed = Array.from(section.matchAll(/^console\.log.*; \/\/ (.*)$/gm), ([, line]) => line);
    expect(printed).toContain(bytesOf(blocksOf(section, "hex")[0]));
    expect(section).toMatch(/^Source: .*\]\(\.\.\/src\//m);
  },
);

test("the excerpts, in order, are all of the tiny codec", () => {
  expect(blocksOf(GUIDE, "ts").join("\n")).toBe(readFileSync("examples/tiny-codec.ts", "utf8"));
});

test("the last step's commands pass on the tiny codec, and report the planted mistake as it says", async () => {
  const section = sections.at(-1);
  const [setUp, run] = blocksOf(section, "sh");
  expect(steps.at(-1).example.proto).toBe(readFileSync("examples/tiny.proto", "utf8").replace("\n\n", "\n").trim());
  // These links stand in for `npm install`, which needs the network.
  const modules = join(folder, "node_modules");
  mkdirSync(join(modules, ".bin"), { recursive: true });
  symlinkSync(resolve("."), join(modules, "barewire"));
  symlinkSync(CLI, join(modules, ".bin/barewire"));
  symlinkSync(resolve("node_modules/.bin/esbuild"), join(modules, ".bin/esbuild"));
  const env = { npm_config_offline: "true", npm_config_update_notifier: "false" };

  const passing = await shellAsync(`set -e\n${setUp.replace("npm install --save-dev esbuild\n", "")}${run}`, env);
  expect(passing, passing.stderr).toMatchObject({ status: 0, stdout: expect.stringMatching(/\d{3} passed, 0 failed/) });

  const [, right, wrong] = /change `(.*?)` to `(.*?)`/.exec(section);
  const codec = join(folder, "tiny-codec.ts");
  writeFileSync(codec, readFileSync(codec, "utf8").replace(right, wrong));
  const { status, stdout } = await shellAsync(run, env);
  const [report] = blocksOf(section, "text");
  expect([status, stdout.slice(0, report.length)]).toEqual([1, report]);
}, 60_000);

describe("each hex block, pasted as it is or with # before its comments", () => {
  const BROKEN = ["1a0208ac02", "000500000008ac021001"];
  const blocks = blocksOf(GUIDE, "hex").map((block) => [bytesOf(block).slice(0, 24), block]);

  test.each(blocks)("%s is read as its bytes", async (_, block) => {
    for (const text of [block, withHashes(block)]) {
      const { messages, detected } = await openInput(text, { expect: "bytes" });
      expect([messages.map(toHex), detected]).toEqual([[bytesOf(block)], ["hex"]]);
    }
    const plain = await openInput(bytesOf(block), { format: "hex" });
    const expected = withHashes(block) === block ? plain : { ...plain, leftOut: ["comments"] };
    expect([await openInput(block), await openInput(withHashes(block))]).toEqual([expected, expected]);
  });

  test.each(blocks)("%s is explained by the command", async (start, block) => {
    const [piped, given] = await Promise.all([
      shellAsync('printf %s "$BLOCK" | barewire explain --bits', { BLOCK: block }),
      shellAsync('barewire explain --bits "$BLOCK"', { BLOCK: block }),
    ]);
    const status = BROKEN.includes(start) ? 1 : 0;
    expect([piped.status, given.status, given.stdout]).toEqual([status, status, piped.stdout]);
    expect(piped.stdout).toMatch(status === 0 ? / → / : /^offset/);
  });
});

describe("protoc", () => {
  const ENVELOPE = 'syntax = "proto3"; message Request { string service = 2; string method = 3; bytes body = 4; }';

  function protoc(flag, { proto, type }, input) {
    writeFileSync(join(folder, "step.proto"), proto || ENVELOPE);
    const args = proto || type ? [`${flag}=${type.replace("code.", "")}`, "step.proto"] : ["--decode_raw"];
    return execFileSync(PROTOC, args, { cwd: folder, input, stdio: "pipe" });
  }
  const binary = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex");
  const decode = (step, hex) => `${protoc("--decode", step.schema, binary(hex))}`.replace(/\s+/g, " ").trim();
  const exercise = (number) => steps[number].exercise;

  test.each([
    [2, "5: 200", "5, 200"],
    [4, "zigzag: -23", "-23"],
    [5, "id: 258", "258"],
    [12, "count: 5 7 { 1: 7 } 8: 0x00000908", "5"],
  ])("reads the bytes of exercise %i as its solution does", (number, text, answer) => {
    expect([decode(exercise(number), exercise(number).given[0]), exercise(number).answer]).toEqual([text, answer]);
  });

  test.each([
    [3, 'text: "5€"'],
    [6, "views { count: 300 }"],
    [7, "values: [1, 200, 3]"],
    [8, 'name: "" score: 0 lives: 0 ready: true'],
    [9, "size: SIZE_UNSPECIFIED lid: LARGE"],
    [10, 'name: "x" text: "hi"'],
    [11, 'points { key: "x" value: 5 } points { key: "y" value: 150 }'],
    [14, 'service: "Chat" method: "getChats" body: "\\x0a\\x00"'],
    [16, 'currency: "eur" native_amount: 0.5'],
    [17, "id: 5 change: 0 samples: [1, 2]"],
  ])("writes the solution of exercise %i", (number, text) => {
    expect(protoc("--encode", exercise(number).schema, text)).toEqual(binary(exercise(number).answer));
  });

  test.each([
    [6, "0b 10 01 0c", "1 { 2: 1 }"],
    [9, steps[9].example.input, "size: SMALL lid: 30"],
    [10, steps[10].example.input, 'name: "x" level: 0'],
    [10, "10 05 20 01", "enabled: true"],
    [10, exercise(10).given[0], 'name: "x" enabled: false'],
    [11, steps[11].example.input, 'points { key: "a" value: 7 } points { key: "b" value: 0 }'],
    [17, exercise(17).given[0], "id: 5 samples: 1 samples: 2"],
  ])("reads what step %i says of %s", (number, hex, text) => {
    expect(decode(exercise(number), hex)).toBe(text);
  });

  test("agrees with the other solutions, and with what the questions say of their bytes", () => {
    expect(decode(exercise(1), `08 ${exercise(1).answer}`)).toBe("1: 300");
    expect(() => decode(exercise(6), exercise(6).given[0])).toThrow("Failed to parse");
    const box = exercise(13);
    expect([...box.given, box.answer].map((hex) => decode(box, hex))).toEqual([
      "x: 1 y: 2 z: 3",
      "x: 5 y: 2",
      "x: 5 y: 2",
    ]);
    expect(decode(exercise(14), exercise(14).given[0])).toBe('service: "Chat" method: "getChats" 4: 2 1: ""');
    expect(decode(exercise(15), exercise(15).answer.slice("00 00 00 00 05".length))).toBe("1: 300 2: 1");
    expect(decode(exercise(16), exercise(16).given[0])).toBe('currency: "eur" native_amount: 0.5');
  });
});
