// The lists that rules.test.ts and errors.test.ts hold the parser to are protoc's verdicts too.
import { expect, test } from "vitest";
import { protoc } from "../helpers/protoc.ts";
import { ACCEPTED, fileOf, others, REFUSED } from "./edge-files.ts";
import { FAULTY, filesOf } from "./faulty-files.ts";

const accepts = (files) => protoc(files, ["-oout", "a.proto"]).ok;

test.each(REFUSED)("protoc refuses %s: %s", (version, body) => {
  expect(accepts({ ...fileOf(version, body), ...others })).toBe(false);
});

test.each(ACCEPTED)("protoc accepts %s: %s", (version, body) => {
  expect(accepts({ ...fileOf(version, body), ...others })).toBe(true);
});

test.each(FAULTY)("protoc finds the fault in %s: %s", (header, marked) => {
  expect(accepts(filesOf(header, marked))).toBe(false);
});
