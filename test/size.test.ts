import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bundle, PROGRAMS } from "../bench/bundles.js";

const page = readFileSync("docs/performance.md", "utf8");

test.each(Object.entries(PROGRAMS))("%s weighs what the docs say", (name, program) => {
  const row = page.split("\n").find((line) => line.startsWith(`| ${name} `));
  const { size, text } = bundle(program);
  expect((size / 1000).toFixed(1)).toBe(row.split("|")[2].trim());
  // A program that does not import them pays for neither the parser nor gRPC.
  expect(text).not.toMatch(/proto3|grpc-status/);
});
