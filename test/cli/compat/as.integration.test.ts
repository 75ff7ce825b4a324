import fc from "fast-check";
import { expect, test } from "vitest";
import { quote } from "../../../src/cli/compat/command-line.ts";
import { ABSL_FLAGS, ARGPARSE, GO_FLAGS } from "../../../src/cli/compat/flag-syntax.ts";
import { readFlags } from "../../../src/cli/compat/read-flags.ts";
import { shell } from "../../helpers/cli.ts";

const SYNTAXES = { go: GO_FLAGS, absl: ABSL_FLAGS, argparse: ARGPARSE };
const flags = { quiet: { help: "" }, data: { help: "", value: "X" }, H: { help: "", value: "X", multiple: true } };
const read = (syntax, line) =>
  readFlags(line.split(" "), { syntax: SYNTAXES[syntax], flags, refused: { alts: "it is not built" } });

test.each([
  ["go", "-quiet --data x a", ["a"], { quiet: true, data: "x" }],
  ["go", "-quiet -quiet=false -data=x=y -data=", [], { quiet: false, data: "" }],
  ["go", "-H a -H -h -data --version", [], { H: ["a", "-h"], data: "--version" }],
  ["go", "-quiet false -data x -h", ["false", "-data", "x", "-h"], { quiet: true }],
  ["go", "-- -quiet", ["-quiet"], {}],
  ["absl", "a --quiet b -data -1 - -- --data", ["a", "b", "-", "--data"], { quiet: true, data: "-1" }],
  ["absl", "--quiet --noquiet", [], { quiet: false }],
  ["absl", "--quiet=YES", [], { quiet: true }],
  ["argparse", "-1 --q --da -2.5 a", ["-1", "a"], { quiet: true, data: "-2.5" }],
])("%s reads %s", (syntax, line, args, values) => {
  expect(read(syntax, line)).toEqual([args, values]);
});

test.each([
  ["go", "-quiet=yes", "-quiet must be true or false"],
  ["go", "-noquiet", "there is no flag -noquiet"],
  ["go", "-data", "-data needs a value"],
  ["go", "-alts=false", "-alts is not supported: it is not built"],
  ["go", "-constructor", "there is no flag -constructor"],
  ["go", "-date=secret", /^there is no flag -date; did you mean "-data"\?$/],
  ["absl", "--noalts", "--noalts is not supported"],
  ["absl", "--nodata", "there is no flag --nodata"],
  ["absl", "--noquiet=true", "--noquiet takes no value"],
  ["argparse", "--data --quiet", "--data needs a value"],
  ["argparse", "--quiet=true", "--quiet takes no value"],
])("%s refuses %s", (syntax, line, problem) => {
  expect(() => read(syntax, line)).toThrow(problem);
});

test("a shell reads quoted words back", () => {
  const words = fc.sample(fc.oneof(fc.string(), fc.constantFrom("~", "a\nb", "é", "=a", "#")), 500);
  expect(shell(`printf '%s\\0' ${words.map(quote).join(" ")}`).stdout.split("\0")).toEqual([...words, ""]);
});

test.each([
  ["pw", `2 string -- "-it's \\$HOME"`],
  ["pw", "sint32 -1"],
  ["pw-grpc-frame", "wrap"],
  ["protoc", "--decode_raw"],
  ["protoc", "--decode=google.protobuf.Int32Value google/protobuf/wrappers.proto"],
])("--show prints a command with the same output as %s %s", (tool, rest) => {
  const input = "\x08\x01";
  const shown = shell(`barewire as ${tool} --show ${rest}`);
  expect(shown.stdout).toMatch(/^barewire (?!as )\w+ .*\n$/);
  expect(shell(`barewire as --show ${tool} ${rest}`)).toEqual(shown);
  const direct = shell(`barewire as ${tool} ${rest}`, { input });
  expect(direct).toEqual({ status: 0, stdout: expect.stringMatching(/./s), stderr: "" });
  expect(shell(shown.stdout, { input })).toEqual(direct);
});

test("every tool has help with examples", () => {
  const tools = /Tools:\n(.*?)\n\n/s.exec(shell("barewire as --help").stdout)[1].match(/(?<=^ {2})\S+/gm);
  expect(tools).toEqual(expect.arrayContaining(["pw", "pw-grpc-frame", "pw-grpc-client", "protoc"]));
  for (const tool of tools) {
    const stdout = expect.stringMatching(new RegExp(`^Usage: barewire as ${tool} .*Flags:.*Examples:\n  \\S`, "s"));
    expect(shell(`barewire as ${tool} --help`)).toMatchObject({ status: 0, stdout });
  }
});

test.each([
  ["barewire as", "Tools:"],
  ["barewire as protok", 'did you mean "protoc"'],
])("%s is a usage error", (script, problem) => {
  expect(shell(script)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(problem) });
});
