// Each attempt here would be harmless if the guard let it through.
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { takeViolations } from "../helpers/guard.ts";
import { install } from "../helpers/install.js";
import { temporaryFolder } from "../helpers/temporary.js";

const ADVICE = "move it to a file that ends in .integration.test.ts";

test.each([
  ["start a process", () => spawn(process.execPath, ["--version"])],
  ["wait for a process", () => execFileSync(process.execPath, ["--version"])],
  ["listen", () => createServer().listen(0, "127.0.0.1").close()],
  ["connect", () => connect(join(temporaryFolder(), "own.sock"))],
  ["read the build", () => readFileSync("dist/index.js")],
  ["read the build by its URL", () => readFile(new URL("../../dist/index.js", import.meta.url))],
  ["use a package that is installed on demand", () => install("test/conformance/suite")],
])("a quick test that tries to %s fails, even if it catches the error", async (_, attempt) => {
  await expect(async () => attempt()).rejects.toThrow(ADVICE);
  expect(takeViolations()).toHaveLength(1);
});

test("a quick test cannot import the build", async () => {
  await expect(import(resolve("dist/index.js"))).rejects.toThrow(ADVICE);
});
