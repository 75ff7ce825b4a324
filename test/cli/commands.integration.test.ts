import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { fromHex, Writer } from "barewire";
import { explain } from "barewire/inspect";
import { describe, expect, test } from "vitest";
import { folder, shell } from "../helpers/cli.ts";

const MESSAGE = fromHex("089601");
writeFileSync(join(folder, "0801"), MESSAGE);
writeFileSync(join(folder, "zipped.gz"), gzipSync(MESSAGE));
writeFileSync(join(folder, "bomb.gz"), gzipSync(new Uint8Array(100_000)));
writeFileSync(join(folder, "wide.txt"), "\ufeff08 96\r\n01\r\n", "utf16le");
writeFileSync(join(folder, "long.bin"), Buffer.alloc(300_000, MESSAGE));

describe("input", () => {
  test.each([
    ["barewire decode 08:96:01", "hex"],
    ["barewire decode CJYB", "base64"],
    ["barewire decode '\\x08\\226\\x01'", "escape"],
    ["barewire decode zipped.gz", "gzip"],
    ["barewire decode < wide.txt", "hex"],
  ])("%s says what it found", (script, detected) => {
    expect(shell(script)).toEqual({ status: 0, stdout: "1: 150\n", stderr: expect.stringContaining(detected) });
  });

  test("a file wins over the data that its name spells, and plain binary needs no note", () => {
    expect(shell("barewire decode 0801")).toEqual({ status: 0, stdout: "1: 150\n", stderr: "" });
  });

  test.each(["payload", "data/Message", "CJYB.bin", "--in base64 gone.txt"])("%s is a missing file", (name) => {
    const result = shell(`barewire decode ${name}`);
    expect(result).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(/^barewire: \S+: no such file\n$/) });
  });
});

test.each([
  ["barewire decode 0000000002080100000000020802", "# message 1\n1: 1\n# message 2\n1: 2\n"],
  ["barewire decode --format protoscope 08968100ff | barewire encode --format protoscope --out hex", "08968100ff\n"],
  ["barewire decode --format json 089601 | barewire encode --format json --out hex", "089601\n"],
  [`barewire encode --format json --typedef '{"1":{"type":"sint"}}' '{"1":-2}' --out hex`, "0803\n"],
  ["echo 150 | barewire field int --out hex", "089601\n"],
  ["barewire field float -inf --out hex", "0d000080ff\n"],
  ["barewire field --out hex 2 string -- --help", "12062d2d68656c70\n"],
  ["barewire frame unwrap --stream --tag 2 0000000003089601 --out hex", "1203089601\n"],
  ["barewire edit remove exists --type code.GetStatusResponse 08011001 --out hex", "1001\n"],
  ["barewire convert long.bin --out base64", `${"CJYB".repeat(100_000)}\n`],
  ["barewire decode long.bin | (sleep 1; cat)", "1: 150\n".repeat(100_000)],
  ["barewire infer 089601 12026869", expect.stringMatching(/field1 = 1;.*field2 = 2;/s)],
  ["barewire explain --as 1.2=sint32 0a021003", expect.stringContaining("sint32 -2")],
  ["barewire diff 0801 CJYB --json", expect.stringContaining('"same-bytes"')],
  [`barewire verify '${resolve("test/vectors/documented.json")}'`, expect.stringMatching(/passed, 0 failed\n$/)],
  ["barewire --version", `${JSON.parse(readFileSync("package.json", "utf8")).version}\n`],
])("%s", (script, stdout) => {
  const result = shell(script);
  expect(result, result.stderr).toMatchObject({ status: 0, stdout });
});

test.each([
  ["barewire", 2, "Commands:"],
  ["barewire explian", 2, 'did you mean "explain"'],
  ["barewire explain --bist", 2, 'did you mean "--bits"'],
  ["barewire convert 08 --out hexx", 2, 'did you mean "hex"'],
  ["barewire convert 08 --out", 2, "needs a value"],
  ["barewire explain 089601 --type code.Mesage", 2, "code.Message"],
  ["barewire field 0 int 1", 2, "from 1 to 536870911"],
  ["barewire diff - -", 2, "only once"],
  ["barewire field uint32 -1", 1, "from 0 to 4294967295"],
  ["barewire decode --in binary zipped.gz", 1, "gzip"],
  ["barewire decode bomb.gz --max-bytes 1000", 1, "--max-bytes"],
  ["barewire encode '1: {'", 1, "line 1"],
  ["echo '{}' | barewire verify", 1, "standard input"],
])("%s exits %i", (script, status, message) => {
  const result = shell(script);
  expect(result).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test("diff exits 1 for the same meaning in other bytes", () => {
  const { status, stdout } = shell("barewire diff 08011001 10010801 --type code.GetStatusResponse --json");
  expect([status, JSON.parse(stdout).verdict]).toEqual([1, "same-meaning"]);
});

test("explain prints what it read of broken bytes, as the library's tree", () => {
  const { status, stdout, stderr } = shell("barewire explain --json 0a0210031205");
  expect(JSON.parse(stdout)).toEqual(explain(fromHex("0a0210031205")));
  expect([status, stderr]).toEqual([1, expect.stringContaining("offset")]);
});

test("--max-depth raises the limit on nesting", () => {
  const input = new Writer().raw(Buffer.alloc(1000, 0x0b)).raw(Buffer.alloc(1000, 0x0c)).finish();
  const refused = shell("barewire explain > /dev/null", { input });
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/the limit of 100 \(--max-depth\)\n$/) });
  expect(shell("barewire explain --max-depth 1000 > /dev/null", { input }).status).toBe(0);
});

test("a command names no flag that it lacks, and no option of the library", () => {
  const input = new Writer().raw(Buffer.alloc(1000, 0x0b)).raw(Buffer.alloc(1000, 0x0c)).finish();
  expect(shell("barewire infer", { input })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/the limit of 100\n$/),
  });
});

test("text from the data that looks like an option's name stays as it is", () => {
  expect(shell("barewire decode maxBytes.bin").stderr).toBe("barewire: maxBytes.bin: no such file\n");
});

test("a closed pipe ends the command quietly", () => {
  const result = shell('(barewire decode --in binary long.bin; echo "exit $?" >&2) | head -n 1');
  expect(result).toEqual({ status: 0, stdout: "1: 150\n", stderr: "exit 0\n" });
});

test("a terminal gets hex, and colour unless NO_COLOR is set", () => {
  writeFileSync(join(folder, "terminal.cjs"), "process.stdout.isTTY = true;");
  const env = { NODE_OPTIONS: "--require ./terminal.cjs" };
  expect(shell("barewire field int 150", { env }).stdout).toBe("089601\n");
  expect(shell("barewire explain 089601", { env }).stdout).toContain("\x1b[");
  const plain = shell("barewire explain 089601", { env: { ...env, NO_COLOR: "1" } }).stdout;
  expect(plain).not.toContain("\x1b");
  expect(shell("barewire explain 089601").stdout).toBe(plain);
});

test("every command has help with examples", () => {
  const visit = (name: string): number => {
    const { status, stdout } = shell(`${name} --help`);
    expect([status, stdout]).toEqual([0, expect.stringMatching(new RegExp(`^Usage: ${name} .*Examples:\n  \\S`, "s"))]);
    const commands = /Commands:\n(.*?)\n\n/s.exec(stdout)?.[1].match(/^ {2}\w+/gm) ?? [];
    return commands.reduce((count, command) => count + visit(`${name} ${command.trim()}`), 1);
  };
  expect(visit("barewire")).toBe(27);
});
