// The heap is far smaller than the output here, so a command that held its output, or a tree of it, would crash.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { Writer } from "../../src/entries/index.ts";
import { decodeRaw, disassemble, explain, formatExplanation, toNumberedJson } from "../../src/entries/inspect.ts";
import { parseProto } from "../../src/entries/schema.ts";
import { CLI, folder, shell } from "../helpers/cli.ts";

const SMALL_HEAP = "--max-old-space-size=24";

function save(name: string, bytes: Uint8Array | string): string {
  writeFileSync(join(folder, name), bytes);
  return name;
}

const repeat = (bytes: Uint8Array, count: number) => Buffer.concat(Array(count).fill(bytes));
const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");

/** Deep nesting makes long lines of few bytes, and puts every field inside one top-level field. */
function nested(depth: number, content: Uint8Array): Uint8Array {
  return depth === 0 ? content : new Writer().message(1, nested(depth - 1, content)).finish();
}

const order = new Writer().int32(1, 150).string(2, "Zoë").finish();
const orders = nested(8, repeat(new Writer().message(1, order).finish(), 250_000));
save("orders.bin", orders);

test.each([
  ["text", decodeRaw],
  ["protoscope", disassemble],
  ["json", toNumberedJson],
])("decode --format %s streams to a reader that is slow to start", { timeout: 60_000 }, async (format, whole) => {
  const child = spawn(process.execPath, [SMALL_HEAP, CLI, "decode", "--format", format, "orders.bin"], { cwd: folder });
  const closed = once(child, "close");
  await once(child.stdout, "readable");
  await setTimeout(200);
  const hash = createHash("sha256");
  for await (const chunk of child.stdout) hash.update(chunk);
  expect(await closed).toEqual([0, null]);
  expect(hash.digest("hex")).toBe(sha256(whole(orders)));
});

test.each(["decode", "decode --format protoscope", "decode --format json", "explain", "explain --json"])(
  "%s ends quietly when its reader has seen enough",
  { timeout: 60_000 },
  (command) => {
    const { stdout, stderr } = shell(`(barewire ${command} orders.bin; echo "exit $?" >&2) | head -c 10`);
    expect([stdout.length, stderr]).toEqual([10, "exit 0\n"]);
  },
);

test("explain reads no more of a long run than it shows", { timeout: 60_000 }, () => {
  const floats = repeat(new Uint8Array(Float32Array.of(1.5, 2.1).buffer), 2_000_000);
  const file = save("floats.bin", new Writer().bytes(1, floats).finish());
  const { status, stdout } = shell(`barewire explain --as 1=float ${file}`, { env: { NODE_OPTIONS: SMALL_HEAP } });
  expect(status).toBe(0);
  expect(stdout).toContain(`packed float [${"1.5, 2.1, ".repeat(16)}…]`);
  expect(stdout).toContain("… 15999904 more");
});

const PROTO = 'syntax = "proto3"; message Long { string text = 1; repeated int32 run = 2; bytes data = 3; }';
const withTail = (number: number, ...tail: number[]) =>
  new Writer().bytes(number, Uint8Array.from([...Array(2000).fill(97), ...tail])).finish();

test.each([
  ["text of three-byte characters", new Writer().string(1, "山".repeat(201)).finish(), undefined],
  ["bytes", withTail(3), undefined],
  ["text that is invalid past what is shown", withTail(1, 0xff), "invalid-utf8"],
  ["a run that is cut past what is shown", withTail(2, 0x80), "truncated"],
])("the command explains long %s as the library does", (_, bytes, code) => {
  const { error, ...explanation } = explain(bytes, parseProto(PROTO).message("Long"));
  const flags = `--in binary --proto ${save("long.proto", PROTO)} --type Long`;
  expect(error?.code).toBe(code);
  expect(shell(`barewire explain ${flags}`, { input: bytes })).toEqual({
    status: error ? 1 : 0,
    stdout: formatExplanation(explanation),
    stderr: error ? `barewire: ${error.message}\n` : "",
  });
});

test("a character that straddles two chunks stays whole", () => {
  const text = `a${"山🎁".repeat(30_000)}`;
  const bytes = new Writer().string(1, text).finish();
  expect(JSON.parse(toNumberedJson(bytes)).message).toEqual({ 1: text });
  expect(disassemble(bytes)).toBe(`1: {"${text}"}\n`);
});
