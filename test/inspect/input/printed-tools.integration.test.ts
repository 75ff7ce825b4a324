import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { eitherOrder, expectRightOrRefused, hexOf, MODES, message } from "./printed.ts";

const folder = mkdtempSync(join(tmpdir(), "barewire-printed-"));
afterAll(() => rmSync(folder, { recursive: true }));
const run = (program, args, input?) =>
  execFileSync(program, args, {
    cwd: folder,
    input,
    encoding: "utf8",
    timeout: 20_000,
    env: { ...process.env, LC_ALL: "C" },
  });

// Whole words only, since a tool pads the last word with bytes that the message lacks.
const messages = fc.sample(
  message.filter((bytes) => bytes.length % 8 === 0),
  { numRuns: 6, unbiased: true },
);
const oddMessages = fc.sample(
  message.filter((bytes) => bytes.length % 2 === 1),
  { numRuns: 4, unbiased: true },
);
const WORD_SIZES = { xh: 2, xw: 4, gx: 8 };

function gdbForms() {
  const all = [...messages, ...oddMessages];
  const arrays = all.map((bytes, index) => `unsigned char m${index}[] = {${bytes}};\n`);
  writeFileSync(join(folder, "main.c"), `${arrays.join("")}int main(void) { return 0; }\n`);
  run("gcc", ["-g", "-o", "main", "main.c"]);
  const forms = all.flatMap((bytes, index) => {
    const examined = ["xb", "ub", "db", "ob", "tb", "cb", "xh", "xw", "gx"].flatMap((format) => {
      const size = WORD_SIZES[format] ?? 1;
      const name = `x/${bytes.length / size}${format} m${index}`;
      return bytes.length % size === 0 ? [{ name, readings: eitherOrder(bytes, size) }] : [];
    });
    // gdb leaves out the last zero of a string, so nothing in that text shows it.
    const prints = bytes.at(-1) === 0 ? ["p/x", "p/d"] : ["p", "p/x", "p/d"];
    const printed = prints.map((command) => ({ name: `${command} m${index}` }));
    return [...examined, ...printed].map((form) => ({ ...form, hex: hexOf(bytes) }));
  });
  // The arrays are read from the executable, so gdb needs no permission to trace a process.
  const commands = forms.flatMap(({ name }) => ["-ex", name, "-ex", "echo <next>\\n"]);
  const texts = run("gdb", ["-batch", "-nx", ...commands, "main"])
    .split("<next>\n")
    .slice(0, -1);
  expect(texts.filter(Boolean)).toHaveLength(forms.length);
  return forms.map((form, index) => ({ ...form, text: texts[index] }));
}

const BYTE_FLAGS = {
  xxd: ["", "-u", "-p", "-p -c 8", "-i", "-b", "-g 1", "-g 4", "-g 0", "-c 8", "-c 5 -g 3", "-o 4096", "-d", "-a"],
  od: [
    "-tx1",
    "-tx1z",
    "-Ax -tx1z -v",
    "-Ad -tx1",
    "-An -tx1",
    "-tx1 -w8",
    "-b",
    "-c",
    "-tu1",
    "-td1",
    "-An -tu1",
    "-tx1c",
  ],
  hexdump: ["-C", "-Cv", "-b", "-c", "", "-x"],
};
// The number is the size of a word whose order is open, or 1 where the form settles it.
const WORD_FLAGS = {
  xxd: { "-e": 4, "-e -g 2": 2, "-e -g 8": 8 },
  od: { "": 1, "-d": 1, "-x": 1, "-tx4": 4, "-tx8": 8, "-Ax -tx4z": 1 },
  hexdump: { "-d": 1, "-o": 1 },
};

function dumpForms(tool) {
  const dump = (flags, bytes, size) => ({
    name: `${tool} ${flags}`,
    text: run(tool, flags.split(" ").filter(Boolean), Buffer.from(bytes)),
    hex: hexOf(bytes),
    // A text column settles the order of the bytes.
    readings: tool === "od" ? eitherOrder(bytes, size) : undefined,
  });
  return [
    ...BYTE_FLAGS[tool].flatMap((flags) =>
      [...messages.slice(0, 2), ...oddMessages].map((bytes) => dump(flags, bytes, 1)),
    ),
    ...Object.entries(WORD_FLAGS[tool]).flatMap(([flags, size]) => messages.map((bytes) => dump(flags, bytes, size))),
  ];
}

describe.each(["gdb", "xxd", "od", "hexdump"])("what %s prints", (tool) => {
  let forms = [];
  beforeAll(() => {
    forms = tool === "gdb" ? gdbForms() : dumpForms(tool);
  }, 60_000);
  test.each(MODES)("is read rightly or refused, when $mode is expected", ({ options }) =>
    expectRightOrRefused(forms, options, 0.5),
  );
});
