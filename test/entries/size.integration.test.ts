import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bundle, LARGER_PROGRAMS, PROGRAMS } from "../../bench/bundles.js";

/** In kB, minified and gzipped. Lower one when a bundle shrinks; raise one only for something that is worth its bytes. */
const CEILINGS = {
  "Writer and Reader": 8.4,
  "One message() codec": 13.2,
  "Create a payment and get its status": 25.0,
  "One message() codec, with toJson and fromJson": 30.1,
  "parseProto alone": 51.5,
  "parseProto, JSON and text format": 61.1,
  "A gRPC-Web client": 23.9,
};

const kilobytesOf = (program) => Number((bundle(program).size / 1000).toFixed(1));
const rows = readFileSync("docs/performance.md", "utf8").split("\n");

describe.each(Object.entries({ ...PROGRAMS, ...LARGER_PROGRAMS }))("%s", (name, program) => {
  const kilobytes = kilobytesOf(program);

  test("stays under its ceiling", () => {
    expect(kilobytes).toBeLessThanOrEqual(CEILINGS[name]);
  });

  test("weighs no more than the docs say", () => {
    const row = rows.find((line) => line.startsWith(`| ${name} `));
    expect(kilobytes).toBeLessThanOrEqual(Number(row.split("|")[2]));
  });
});

test.each(Object.entries(PROGRAMS))("%s pays for neither the parser, gRPC nor the compiler", (_, program) => {
  expect(bundle(program).text).not.toMatch(/proto3|grpc-status|new Function/);
});
